import { describe } from '../../base/arguments.js';
import { view } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import { reworded } from '../../base/reword.js';
import { DataInput } from '../../data/data-input.js';
import { u16At } from '../../format/cursor.js';
import { FormatError, type FormatErrorCode } from '../../format/format-error.js';
import { withoutOffset } from '../../format/strings.js';
import { isBlock } from '../converters/converter.js';
import { JavaEnum, JavaObject, JavaValue } from '../model/java-values.js';
import { type BlockSource, PrimitiveInput } from './primitive-input.js';

/**
 * Reads the `annotations` of a `JavaObject` as its class's `readObject` or `readExternal` would. A wrong read consumes
 * nothing, and is a `FormatError` whose `offset` is the index of the annotation that comes next.
 *
 * @example
 * const input = new AnnotationInput(new JavaObject('Tagged', {}, [Uint8Array.of(0, 0, 0, 7), 'seven']));
 * [input.readInt(), input.readObject(), input.atEnd]; // → [7, 'seven', true]
 */
export class AnnotationInput extends PrimitiveInput {
  readonly #annotations: Annotations;

  constructor(object: Pick<JavaObject, 'className' | 'annotations'>) {
    if (typeof object?.className !== 'string' || !Array.isArray(object.annotations)) {
      const cure = Array.isArray(object)
        ? 'the JavaObject itself, and not its annotations'
        : 'a JavaObject that no converter has converted';
      throw new TypeError(`AnnotationInput takes ${cure}, but was given ${describe(object)}`);
    }
    const annotations = new Annotations(object.className, object.annotations);
    super(annotations);
    this.#annotations = annotations;
  }

  /** Whether all of the annotations have been read. */
  get atEnd(): boolean {
    return this.#annotations.isAtEnd();
  }

  /** The next object. If block data comes first, or nothing does, that is a `FormatError`. */
  readObject(): unknown {
    return this.#annotations.object();
  }
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Adjacent block data is one annotation, unless two classes wrote it. So, as in Java, no read goes from one into the next. */
class Annotations implements BlockSource {
  readonly #className: string;
  readonly #items: readonly unknown[];
  #index = 0;
  /** How much has been read of the block at that index. */
  #offset = 0;

  constructor(className: string, items: readonly unknown[]) {
    this.#className = className;
    this.#items = items;
  }

  isAtEnd(): boolean {
    return this.#rest().length === 0 && this.#index >= this.#items.length;
  }

  object(): unknown {
    if (this.#rest().length > 0) throw this.#wrongRead('malformed', 'an object');
    if (this.#index >= this.#items.length) throw this.#wrongRead('truncated', 'an object');
    return this.#items[this.#index++];
  }

  take(count: number, what: string): Uint8Array {
    const rest = this.#rest();
    if (rest.length < count) throw this.#wrongRead('truncated', what);
    this.#offset += count;
    return view(rest, 0, count);
  }

  skip(count: number): number {
    const skipped = Math.max(0, Math.min(count, this.#rest().length));
    this.#offset += skipped;
    return skipped;
  }

  utf(): string {
    const rest = this.#rest();
    if (rest.length < 2) throw this.#wrongRead('truncated', 'a string');
    const length = u16At(rest, 0);
    if (rest.length < 2 + length) throw this.#wrongRead('truncated', `a string of ${length} bytes`);
    try {
      return this.#readBy((input) => input.readUTF());
    } catch (error) {
      const cause = error instanceof FormatError ? error.cause : undefined;
      if (!cause) throw error;
      const problem = `a string in the data of ${quote(this.#className)} holds ${withoutOffset(cause.message)}`;
      throw atAnnotation(new FormatError('malformed', this.#index, problem, cause));
    }
  }

  line(): string | null {
    return this.#readBy((input) => input.readLine());
  }

  #readBy<T>(read: (input: DataInput) => T): T {
    const input = new DataInput(this.#rest());
    const result = read(input);
    this.#offset += input.offset;
    return result;
  }

  /** What remains of the block data that comes next, after any that has been used up. */
  #rest(): Uint8Array {
    for (let item = this.#items[this.#index]; isBlock(item); item = this.#items[this.#index]) {
      if (this.#offset < item.length) return view(item, this.#offset);
      this.#index++;
      this.#offset = 0;
    }
    return NO_BYTES;
  }

  #wrongRead(code: FormatErrorCode, wanted: string): FormatError {
    const problem = `expected ${wanted} in the data of ${quote(this.#className)}, but ${this.#whatComesNext()}`;
    return atAnnotation(new FormatError(code, this.#index, problem));
  }

  #whatComesNext(): string {
    const { length } = this.#rest();
    if (length > 0) {
      return `${length === 1 ? '1 byte of block data comes' : `${length} bytes of block data come`} next`;
    }
    if (this.#index >= this.#items.length) return 'nothing is left';
    const next = this.#items[this.#index];
    const hasClass = next instanceof JavaObject || next instanceof JavaEnum || next instanceof JavaValue;
    return `${hasClass ? `a ${quote(next.className)}` : describe(next)} comes next, which readObject() reads`;
  }
}

/** Any other `FormatError` gives its offset in bytes. */
function atAnnotation(error: FormatError): FormatError {
  return reworded(error, `${error.facts.problem} (at annotation ${error.offset})`);
}
