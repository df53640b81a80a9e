import { view } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import type { TypeCode } from '../model/nodes.js';
import { PRIMITIVE_TYPES } from '../model/primitives.js';
import { Sc, Tc } from '../model/protocol.js';
import { type Ledger, Made } from './ledger.js';
import { cacheShape, findShape } from './shape-cache.js';
import { ClassShape, type ShapeField, type ShapeParts } from './shape.js';
import type { Source } from './source.js';

/** A descriptor that has been read up to `offset`. */
interface Progress {
  readonly start: number;
  readonly parts: ShapeParts;
  /** Fields, or interfaces, that are yet to be read. */
  left: number;
  offset: number;
}

/** A shape that could not be cached is told of while it is read. A smaller one does no harm. */
const LARGE = 64 * 1024;

/** Reads `newClassDesc` up to its `classAnnotation`. One that must wait for input goes on where it stopped. */
export class ShapeReader {
  readonly #source: Source;
  readonly #ledger: Ledger;
  #progress: Progress | null = null;

  constructor(source: Source, ledger: Ledger) {
    this.#source = source;
    this.#ledger = ledger;
  }

  /** After a guess is taken back, or a new item begins. */
  forget(): void {
    this.#progress = null;
  }

  /** The descriptor's tag is next. */
  read(): ClassShape {
    const source = this.#source;
    const cached = this.#progress === null && source.peek() === Tc.ClassDesc ? findShape(source) : undefined;
    if (cached) {
      source.offset += cached.byteLength;
      return cached;
    }
    const progress = (this.#progress ??= this.#head());
    const { start, parts } = progress;
    for (source.offset = progress.offset; progress.left > 0; progress.left--) {
      const count =
        parts.interfaces?.push(source.utf('an interface name')) ?? parts.fields.push(this.#field(start));
      progress.offset = source.offset;
      if (source.offset - start > LARGE) {
        this.#ledger.require(Made.Class, source.position, count, source.offset - start);
      }
    }
    this.#progress = null;
    const shape = new ClassShape(parts, view(source.bytes, start, source.offset));
    if (!parts.interfaces) cacheShape(shape, source, start);
    return shape;
  }

  /** `TC_CLASSDESC className serialVersionUID classDescFlags (short)<count>`, or `TC_PROXYCLASSDESC (int)<count>`. */
  #head(): Progress {
    const source = this.#source;
    const start = source.offset++;
    const isProxy = source.bytes[start] === Tc.ProxyClassDesc;
    const parts: ShapeParts = {
      name: isProxy ? '$Proxy' : source.utf('a class name'),
      serialVersionUID: isProxy ? 0n : source.data.getBigInt64(source.skip(8, 'a serialVersionUID')),
      flags: isProxy ? Sc.Serializable : source.u8("a class's flags"),
      fields: [],
      interfaces: isProxy ? [] : null,
    };
    const left = isProxy ? source.count(2, 'a list of interfaces') : source.u16('a field count');
    return { start, parts, left, offset: source.offset };
  }

  /** `fieldDesc: prim_typecode fieldName | obj_typecode fieldName className1` */
  #field(start: number): ShapeField {
    const source = this.#source;
    const at = source.offset;
    const typeCode = String.fromCharCode(source.u8('a field')) as TypeCode;
    const name = source.utf('a field name');
    let type: ShapeField['type'] = null;
    if (typeCode === 'L' || typeCode === '[') {
      const tag: Tc = source.u8("a field's type");
      type =
        tag === Tc.Reference
          ? source.i32('a back reference')
          : source.textFrom(source.skip(source.stringLength(tag), 'a string'));
    } else if (!PRIMITIVE_TYPES.has(typeCode)) {
      throw source.error(
        'malformed',
        at,
        `field ${quote(name)} has the unknown type code ${quote(typeCode)}`,
      );
    }
    return { name, typeCode, type, end: source.offset - start };
  }
}
