import type { ByteSource } from '../base/bytes.js';
import { setPrimitiveFields, takeObjectFields } from './fields.js';
import { parse, type ParseOptions } from './grammar/parser.js';
import { BASE_HANDLE } from './grammar/protocol.js';
import { StreamClass } from './grammar/stream-class.js';
import { Cause, type Tape, type TapeVisitor } from './grammar/tape.js';
import { newFields } from './java-values.js';
import type {
  AbortedWrite,
  ArrayNode,
  ClassData,
  ClassDescriptor,
  Content,
  ObjectNode,
  PrimitiveArray,
  StreamItem,
  Value,
} from './nodes.js';

/** The top-level items of an object stream, as they were written. It runs no code from the stream. */
export function parseObjectStream(bytes: ByteSource, options?: ParseOptions): StreamItem[] {
  const tape = parse(bytes, options);
  const builder = new TreeBuilder(tape);
  tape.replay(builder);
  return builder.stack;
}

interface OpenNode {
  readonly node: ObjectNode | ArrayNode | ClassDescriptor | AbortedWrite;
  /** Where its items start on the stack. */
  readonly start: number;
  /** For an object, the fields of the class that is being read. */
  fields?: ClassData['fields'];
}

class TreeBuilder implements TapeVisitor {
  readonly stack: StreamItem[] = [];
  readonly #tape: Tape;
  readonly #open: OpenNode[] = [];
  #firstId = 0;

  constructor(tape: Tape) {
    this.#tape = tape;
  }

  null(): void {
    this.stack.push(null);
  }

  entity(id: number): void {
    const entity = this.#tape.entities.get(id);
    if (typeof entity === 'string') {
      this.#add(id, { kind: 'string', handle: this.#handleOf(id), value: entity });
    } else this.stack.push(entity instanceof StreamClass ? entity.descriptor : (entity as Value));
  }

  blocks(size: number, first: number, count: number): void {
    const bytes = this.#tape.copyBlocks(first, count, new Uint8Array(size));
    this.stack.push({ kind: 'block-data', bytes, lengths: this.#tape.blockLengths(first, count) });
  }

  class(id: number, type: StreamClass): void {
    this.#add(id, { kind: 'class', ...this.#header(id, type) });
  }

  enum(id: number, type: StreamClass, name: string): void {
    this.#add(id, { kind: 'enum', ...this.#header(id, type), name });
  }

  primitiveArray(id: number, type: StreamClass, values: PrimitiveArray): void {
    this.#add(id, { kind: 'array', ...this.#header(id, type), values });
  }

  beginObject(id: number, type: StreamClass): void {
    this.#begin(this.#add(id, { kind: 'object', ...this.#header(id, type), classData: [] }));
  }

  primitives(owner: StreamClass, offset: number): void {
    const fields = (this.#open[this.#open.length - 1].fields = newFields());
    setPrimitiveFields(fields, owner.fieldNames, owner, this.#tape.data, offset);
  }

  endOfClass(owner: StreamClass, fieldsAt: number): void {
    const open = this.#open[this.#open.length - 1];
    const fields = open.fields ?? newFields();
    open.fields = undefined;
    if (fieldsAt >= 0) takeObjectFields(fields, owner.fieldNames, owner, this.stack, open.start + fieldsAt);
    (open.node as ObjectNode).classData.push({
      descriptor: owner.descriptor,
      fields,
      annotations: this.stack.splice(open.start) as Content[],
      fieldsAt: fieldsAt >= 0 ? fieldsAt : null,
    });
  }

  beginArray(id: number, type: StreamClass): void {
    this.#begin(this.#add(id, { kind: 'array', ...this.#header(id, type), values: [] }));
  }

  beginAnnotations(type: StreamClass): void {
    this.#begin(type.descriptor);
  }

  beginAbort(hasPartial: boolean): void {
    const node: AbortedWrite = {
      kind: 'aborted',
      partial: hasPartial ? (this.stack.pop() as Value) : null,
      exception: null,
    };
    this.stack.push(node);
    this.#begin(node);
  }

  end(): void {
    const { node, start } = this.#open.pop() as OpenNode;
    if (node.kind === 'object') return;
    const items = this.stack.splice(start) as Value[];
    if (node.kind === 'array') node.values = items;
    else if (node.kind === 'descriptor') node.annotations = items;
    else node.exception = items[0] ?? null;
  }

  restart(cause: Cause, firstId: number): void {
    this.#firstId = firstId;
    if (cause !== Cause.Exception) this.stack.push({ kind: cause === Cause.Reset ? 'reset' : 'header' });
  }

  #handleOf(id: number): number {
    return BASE_HANDLE + id - this.#firstId;
  }

  #header(id: number, { descriptor }: StreamClass): { handle: number; descriptor: ClassDescriptor } {
    return { handle: this.#handleOf(id), descriptor };
  }

  #add<T extends Value>(id: number, node: T): T {
    this.#tape.entities.set(id, node);
    this.stack.push(node);
    return node;
  }

  #begin(node: OpenNode['node']): void {
    this.#open.push({ node, start: this.stack.length });
  }
}
