import { checkOptions, wrongChoice, wrongType } from '../../base/arguments.js';
import { type ByteSource, type OwnedBytes, toBytes } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import { extendedConverters } from '../converters/extended/index.js';
import { areSameItems } from '../model/members.js';
import type { Content, StreamItem } from '../model/nodes.js';
import type { ParseOptions } from '../readers/options.js';
import { readWholeStream } from '../readers/whole-stream.js';
import { serialize } from '../write/object-output.js';
import { Stream } from '../write/stream.js';
import { ValueWriter } from '../write/value-writer.js';
import { DocumentBuilder, isRestart } from './builder.js';
import { ClassChanges } from './change-class.js';
import type { Placed } from './choose-class.js';
import { memberFor } from './collections.js';
import { DocumentWriter } from './document-writer.js';
import { NEW, Sample, valueIn } from './kinds.js';
import { matchList, Olds } from './matching.js';
import { classNameAt } from './nodes.js';
import { type Home, originOf } from './origin.js';
import { positionOfItem, type Shapes } from './shapes.js';
import { POLICIES, PROCESS_WARNER, type Warner } from './unchecked.js';

const guestOf: Home['guestOf'] = (host, home) => new DocumentWriter(host, home);

interface DocumentOptions extends ParseOptions {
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
    const { exact, converters } = (this.#options = { ...options }) as Record<string, unknown>;
    if (exact !== undefined || converters !== undefined) {
      const name = exact === undefined ? 'converters' : 'exact';
      throw new TypeError(
        `an ObjectDocument keeps every class and uses extendedConverters; leave out \`${name}\``,
      );
    }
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
    return this.#nodes
      .filter((node) => !isRestart(node))
      .map((node) => (node?.kind === 'aborted' ? null : node) as Content);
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
  changeClassIfAny(className: string, change: Parameters<ObjectDocument['changeClass']>[1]): boolean {
    const changes = this.#changes ?? new ClassChanges(this.home.classes, this.home.descriptors);
    const isFound = changes.add(className, change);
    if (isFound) this.#changes = changes;
    return isFound;
  }

  /** @internal What a value is once it has been given its class. */
  settle(placed: Placed, shapes: Shapes): Sample {
    const values = new ValueWriter(new Stream(undefined));
    const writer = (values.guest = new DocumentWriter(values, this.home, shapes));
    values.root = placed.value;
    values.stream.run(() => writer.value(placed));
    values.stream.run(() => void writer.finish());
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
    const writer = (values.guest = new DocumentWriter(values, this.home));
    values.root = this.items;
    stream.changeClass = this.#changes?.apply;
    let members = this.#nodes as readonly unknown[];
    if (!areSameItems(this.items, this.#snapshot)) {
      writer.isChanged = true;
      stream.run(() => void (members = this.#members()));
    }
    let index = 0;
    for (const member of members as StreamItem[]) {
      const aborted = member?.kind === 'aborted' ? originOf(member) : undefined;
      if (aborted) stream.run(() => void writer.checkUnchanged(aborted), index);
      writer.write(member, index);
      if (!isRestart(member)) index++;
    }
    stream.run(() => void writer.finish());
    const bytes = stream.end();
    // Only what the JDK writes is sure to come out the same: a stream can have several forms of one value.
    return writer.isChanged || this.#changes ? bytes : this.#bytes.slice();
  }

  /** The nodes and new values for `items`. A reset stays before the first item that came after it. */
  #members(): unknown[] {
    const [nodes, items] = [this.#nodes, Array.from(this.items)];
    const places = [...nodes.keys()].filter((at) => !isRestart(nodes[at]));
    const olds = new Olds(this.itemNodes, this.#snapshot);
    const from = matchList(olds, items, false);
    const members: unknown[] = [];
    let passed = 0;
    const passTo = (end: number): void => {
      for (; passed < end; passed++) if (isRestart(nodes[passed])) members.push(nodes[passed]);
    };
    const lastOld = from.reduce((last, index, at) => (index === NEW ? last : at), -1);
    items.forEach((item, at) => {
      passTo(at > lastOld ? nodes.length : (places[from[at]] ?? 0));
      const [node, old] = [originOf(valueIn(item))?.node, olds.at(from[at])];
      const position = positionOfItem(`item ${at} ${classNameAt(old?.node ?? null)}`, old);
      members.push(
        node?.kind === 'aborted'
          ? node
          : memberFor(item, old, () => ({ holder: this.items, steps: [at], position, takesBlockData: true })),
      );
    });
    passTo(nodes.length);
    return members;
  }
}
