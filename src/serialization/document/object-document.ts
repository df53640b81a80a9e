import { checkOptions, wrongType } from '../../base/arguments.js';
import { type ByteSource, type OwnedBytes, toBytes } from '../../base/bytes.js';
import { extendedConverters } from '../converters/extended/index.js';
import { areSameItems } from '../model/members.js';
import type { Content, StreamItem } from '../model/nodes.js';
import type { ParseOptions } from '../readers/options.js';
import { readWholeStream } from '../readers/whole-stream.js';
import { serialize } from '../write/object-output.js';
import { Stream } from '../write/stream.js';
import { ValueWriter } from '../write/value-writer.js';
import { DocumentBuilder, isRestart } from './builder.js';
import { memberFor } from './collections.js';
import { DocumentWriter } from './document-writer.js';
import { matchList, NEW, Olds } from './matching.js';
import { type Home, originOf } from './origin.js';

const guestOf: Home['guestOf'] = (host) => new DocumentWriter(host);

/**
 * An object stream as ordinary values that remember their Java classes. What is unchanged is written as it was, and
 * what is changed is written as the class that its place had, or is refused.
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
  readonly #home: Home = { enums: new Set(), guestOf };
  readonly #bytes: OwnedBytes;
  readonly #options: ParseOptions;
  readonly #nodes: readonly StreamItem[];
  readonly #snapshot: readonly unknown[];

  /** It copies `bytes`. */
  constructor(bytes: ByteSource, options?: ParseOptions);
  /** @internal `onGuess` hears of each class whose fields were found by a guess. */
  constructor(bytes: ByteSource, options: ParseOptions, onGuess: (className: string) => void);
  constructor(bytes: ByteSource, options?: ParseOptions, onGuess?: (className: string) => void) {
    checkOptions(options);
    const { exact, converters } = (this.#options = { ...options }) as Record<string, unknown>;
    if (exact !== undefined || converters !== undefined) {
      const name = exact === undefined ? 'converters' : 'exact';
      throw new TypeError(
        `an ObjectDocument keeps every class and uses extendedConverters; leave out \`${name}\``,
      );
    }
    this.#bytes = new Uint8Array(toBytes(bytes));
    const isLenient = options?.lossy === true || options?.tolerate !== undefined;
    const { items, tree } = readWholeStream(this.#bytes, options, (parser, ledger) => {
      const builder = new DocumentBuilder(
        parser,
        ledger,
        { converters: extendedConverters },
        this.#home,
        isLenient,
      );
      builder.values.onGuess = onGuess;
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
    const { items } = new ObjectDocument(serialize(value), { ...this.#options, header: true });
    return (typeof items[0] === 'object' ? items[0] : value) as T;
  }

  /** The stream with all edits. If it refuses one, the document can still be edited and written. */
  toBytes(): OwnedBytes {
    if (!Array.isArray(this.items)) throw wrongType('items', 'an array', this.items);
    const values = new ValueWriter(new Stream({ header: this.#options.header }));
    const { stream } = values;
    const writer = (values.guest = new DocumentWriter(values));
    values.root = this.items;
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
    return writer.isChanged ? bytes : this.#bytes.slice();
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
      const node = originOf(item)?.node;
      members.push(
        node?.kind === 'aborted'
          ? node
          : memberFor(olds, from[at], item, { home: this.#home, holder: this.items, steps: [at] }),
      );
    });
    passTo(nodes.length);
    return members;
  }
}
