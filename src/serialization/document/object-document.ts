import { checkOptions, wrongChoice, wrongType } from '../../base/arguments.js';
import { type ByteSource, type OwnedBytes, toBytes } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import { extendedConverters } from '../converters/extended/index.js';
import { areSameItems } from '../model/members.js';
import type { Content, StreamItem } from '../model/nodes.js';
import type { DeserializeOptions, ParseOptions } from '../readers/options.js';
import { readWholeStream } from '../readers/whole-stream.js';
import { serialize } from '../write/object-output.js';
import { Stream } from '../write/stream.js';
import { ValueWriter } from '../write/value-writer.js';
import { Placed } from './classes/choose-class.js';
import { Sample } from './classes/sample.js';
import type { Shapes } from './classes/shapes.js';
import { DocumentBuilder, isRestart } from './open/builder.js';
import type { Home } from './open/home.js';
import { originOf } from './open/origin.js';
import { POLICIES, PROCESS_WARNER, type Warner } from './report/policy.js';
import { type ClassChange, ClassChanges } from './write/change-class.js';
import { DocumentWriter } from './write/document-writer.js';
import { nodesOfItems, topLevelMembers } from './write/members.js';

const guestOf: Home['guestOf'] = (host, home) => new DocumentWriter(host, home);

export interface DocumentOptions extends ParseOptions {
  /**
   * What becomes of an edit whose class the stream does not show (an unchecked one), or shows only on weak evidence (a
   * doubtful one). `'strict'` refuses both. `'refuse'` refuses the first and warns of the second. `'warn'`, the default,
   * warns of both, and `'allow'` is silent.
   */
  readonly unchecked?: 'strict' | 'warn' | 'refuse' | 'allow';
}

/** @internal */
export interface Hooks {
  /** Hears of each class whose fields were found by a guess. */
  readonly onGuess?: (className: string) => void;
  readonly warner?: Warner;
  /** For a copy: the home of its original. */
  readonly home?: Home;
}

/**
 * An object stream as ordinary values that remember their Java classes. What is unchanged is written as it was, and
 * what is changed is written as the class that the stream shows for its position. Where it shows none, the user is told.
 *
 * @example
 * const document = new ObjectDocument(serialize({ rate: new JavaValue('java.lang.Double', 2.5) }));
 * const [rates] = document.items;
 * if (rates instanceof Map) rates.set('rate', 3);
 * deserialize(document.toBytes(), { exact: true }); // → [new Map([['rate', new JavaValue('java.lang.Double', 3)]])]
 */
export class ObjectDocument {
  /** The top-level items, as `deserialize` gives them with `extendedConverters`. Edit them in place. */
  items: unknown[];
  /** @internal */
  readonly home: Home;
  readonly #bytes: OwnedBytes;
  readonly #options: ParseOptions;
  readonly #nodes: readonly StreamItem[];
  readonly #snapshot: readonly unknown[];
  #changes: ClassChanges | undefined;

  /** It copies `bytes`. */
  constructor(bytes: ByteSource, options?: DocumentOptions);
  /** @internal */
  constructor(bytes: ByteSource, options: DocumentOptions, hooks: Hooks);
  constructor(bytes: ByteSource, options?: DocumentOptions, hooks?: Hooks) {
    checkOptions(options);
    this.#options = { ...options };
    checkNoConversionOptions(this.#options);
    const { unchecked = 'warn' } = options ?? {};
    if (!POLICIES.includes(unchecked)) throw wrongChoice('unchecked', POLICIES, unchecked);
    this.home = hooks?.home ?? {
      classes: new Map(),
      instances: new Map(),
      descriptors: [],
      fieldShapes: new Map(),
      unchecked,
      warner: hooks?.warner ?? PROCESS_WARNER,
      guestOf,
    };
    this.#bytes = new Uint8Array(toBytes(bytes));
    const isLenient = options?.lossy === true || options?.tolerate !== undefined;
    const { items, tree } = readWholeStream(this.#bytes, options, (parser, ledger) => {
      const builder = new DocumentBuilder(parser, ledger, { converters: extendedConverters }, this.home, {
        isLenient,
        isCopy: hooks?.home !== undefined,
      });
      builder.values.onGuess = hooks?.onGuess;
      return builder;
    });
    this.items = items;
    this.#nodes = tree.items;
    this.#snapshot = items.slice();
  }

  /** @internal The node of each item as it was read, or `null` for an aborted write. */
  get itemNodes(): Content[] {
    return nodesOfItems(this.#nodes);
  }

  /** A deep copy of `value` as it now is, which keeps every class. */
  copy<T>(value: T): T {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Uint8Array) return new Uint8Array(value) as T;
    const { items } = this.#reopen(serialize(value), originOf(value)?.home);
    return (typeof items[0] === 'object' ? items[0] : value) as T;
  }

  /**
   * Gives a class another name, another `serialVersionUID` or both, wherever the stream names it as a class. A name that
   * ends in a dot is a package. It takes effect in `toBytes()`; `items` keep the old names.
   */
  changeClass(
    className: string,
    change: { readonly name?: string; readonly serialVersionUID?: bigint | number },
  ): void {
    if (this.changeClassIfAny(className, change)) return;
    const names = [...this.home.classes.keys()].filter((name) => !/^(\[|java\.)/.test(name));
    const some = names.slice(0, 12).map(quote).join(', ') + (names.length > 12 ? ', …' : '');
    throw new RangeError(`the stream has no class ${quote(className)}${some && `; its classes are ${some}`}`);
  }

  /** @internal Says whether the stream has the class. */
  changeClassIfAny(className: string, change: ClassChange, isNameReused = false): boolean {
    const changes = this.#changes ?? new ClassChanges(this.home.classes, this.home.descriptors);
    const isFound = changes.add(className, change, isNameReused);
    if (isFound) this.#changes = changes;
    return isFound;
  }

  /** @internal What a value is once it has been given its class. */
  settle(placed: Placed, shapes: Shapes): Sample {
    const values = new ValueWriter(new Stream(undefined));
    values.root = placed.value;
    const writer = new DocumentWriter(values, this.home, shapes);
    values.guest = writer;
    values.stream.run(() => writer.value(placed));
    values.stream.runCheck(() => writer.finish());
    const copy = this.#reopen(values.stream.end());
    return new Sample(copy.itemNodes[0], copy.items[0]);
  }

  #reopen(bytes: Uint8Array, home = this.home): ObjectDocument {
    return new ObjectDocument(bytes, { ...this.#options, header: true }, { home });
  }

  /** The stream with all edits. If it refuses one, the document can still be edited and written. */
  toBytes(): OwnedBytes {
    if (!Array.isArray(this.items)) throw wrongType('items', 'an array', this.items);
    const values = new ValueWriter(new Stream({ header: this.#options.header }));
    const { stream } = values;
    stream.changeClass = this.#changes?.apply;
    values.root = this.items;
    const writer = new DocumentWriter(values, this.home);
    values.guest = writer;
    const { changes } = writer;

    let members: readonly (StreamItem | Placed)[] = this.#nodes;
    if (!areSameItems(this.items, this.#snapshot)) {
      changes.hasFoundAny = true;
      stream.runCheck(() => {
        members = topLevelMembers(this.items, this.#nodes, this.#snapshot);
      });
    }
    let index = 0;
    for (const member of members) {
      if (member instanceof Placed) stream.run(() => writer.content(member), index);
      else {
        const aborted = member?.kind === 'aborted' ? originOf(member) : undefined;
        if (aborted) stream.runCheck(() => changes.checkUnchanged(aborted), index);
        writer.write(member, index);
      }
      if (member instanceof Placed || !isRestart(member)) index++;
    }
    stream.runCheck(() => writer.finish());
    const bytes = stream.end();
    // A stream can have several forms of one value, and only what the JDK writes is sure to come out the same.
    return changes.hasFoundAny || this.#changes ? bytes : this.#bytes.slice();
  }
}

function checkNoConversionOptions({ exact, converters }: DeserializeOptions): void {
  if (exact === undefined && converters === undefined) return;
  const name = exact === undefined ? 'converters' : 'exact';
  throw new TypeError(
    `an ObjectDocument keeps every class and uses extendedConverters; leave out \`${name}\``,
  );
}
