// The strings and the names in annotations: The Java Virtual Machine Specification, sections 4.7.16 to 4.7.22.

import type { Cursor } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import type { AnnotationForm } from './attributes.js';
import type { PoolIndex } from './pool-index.js';
import { utf8At } from './references.js';

/** Each hears of a place that holds the index of a Utf8 entry. */
export interface AnnotationVisitor {
  /** A string that the programmer wrote. */
  string(at: number): void;
  /** Any other text. */
  name(at: number): void;
}

/** The annotations in which Kotlin and Scala describe a class to their own compilers and reflection. */
const METADATA =
  /^L(kotlin\/(Metadata|jvm\/internal\/\w{1,40}|coroutines\/jvm\/internal\/DebugMetadata)|scala\/reflect\/Scala(Long)?Signature);$/;

export function readAnnotations(
  pool: PoolIndex,
  cursor: Cursor,
  form: AnnotationForm,
  visitor: AnnotationVisitor,
): void {
  if (form === 'element value') {
    readValues(cursor, { left: 1, areNamed: false }, visitor);
    return;
  }
  const lists = form === 'parameter annotations' ? cursor.u8('a parameter count') : 1;
  for (let list = 0; list < lists; list++) {
    for (let count = cursor.u16('an annotation count'); count > 0; count--) {
      if (form === 'type annotations') skipTarget(cursor);
      const typeAt = cursor.skip(2, "an annotation's type");
      visitor.name(typeAt);
      const isMetadata = METADATA.test(pool.text(utf8At(pool, typeAt)));
      readValues(cursor, elementsAt(cursor), isMetadata ? forMetadata(visitor) : visitor);
    }
  }
}

function forMetadata(visitor: AnnotationVisitor): AnnotationVisitor {
  const name = (at: number): void => visitor.name(at);
  return { string: name, name };
}

/** The values that remain of an array, or of an annotation, where each has a name. */
interface Values {
  left: number;
  readonly areNamed: boolean;
}

function elementsAt(cursor: Cursor): Values {
  return { left: cursor.u16("an annotation's element count"), areNamed: true };
}

/** Values nest to any depth, so those that are open stand on a stack of their own. */
function readValues(cursor: Cursor, outermost: Values, visitor: AnnotationVisitor): void {
  const open = [outermost];
  for (let values = open.pop(); values; values = open.pop()) {
    if (values.left === 0) continue;
    if (values.areNamed) visitor.name(cursor.skip(2, "an element's name"));
    const inner = readValue(cursor, visitor);
    values.left--;
    if (values.left > 0) open.push(values);
    if (inner) open.push(inner);
  }
}

/** For an array or an annotation, it reads the start, and gives the values that follow. */
function readValue(cursor: Cursor, visitor: AnnotationVisitor): Values | undefined {
  const what = "an element's value";
  const at = cursor.offset;
  const tag = String.fromCharCode(cursor.u8(what));
  switch (tag) {
    case '[':
      return { left: cursor.u16(what), areNamed: false };
    case '@':
      visitor.name(cursor.skip(2, what));
      return elementsAt(cursor);
    case 's':
      visitor.string(cursor.skip(2, what));
      return undefined;
    case 'e':
      visitor.name(cursor.skip(2, what));
      visitor.name(cursor.skip(2, what));
      return undefined;
    case 'c':
      visitor.name(cursor.skip(2, what));
      return undefined;
    default:
      if (!'BCDFIJSZ'.includes(tag)) {
        throw new FormatError(
          'malformed',
          at,
          `an annotation has a value with the unknown tag ${tag.charCodeAt(0)}`,
        );
      }
      cursor.skip(2, what);
      return undefined;
  }
}

/** For each kind of type that can be annotated: its first code, its last, and the bytes that say which one is meant. */
const TARGETS = [
  [0x00, 0x01, 1], // a type parameter
  [0x10, 0x12, 2], // a supertype, or a bound
  [0x13, 0x15, 0], // a field, a result or a receiver
  [0x16, 0x16, 1], // a parameter
  [0x17, 0x17, 2], // a thrown type
  [0x42, 0x46, 2], // a caught type, or one in an expression
  [0x47, 0x4b, 3], // a cast, or a type argument
];

/** These two have a table of the places where the variable lives. */
const LOCAL_VARIABLE = 0x40;
const RESOURCE_VARIABLE = 0x41;

function skipTarget(cursor: Cursor): void {
  const what = "an annotation's target";
  const at = cursor.offset;
  const code = cursor.u8(what);
  if (code === LOCAL_VARIABLE || code === RESOURCE_VARIABLE) cursor.skip(6 * cursor.u16(what), what);
  else {
    const target = TARGETS.find(([first, last]) => code >= first && code <= last);
    if (!target) throw new FormatError('malformed', at, `a type annotation has the unknown target ${code}`);
    cursor.skip(target[2], what);
  }
  // The path to a part of the type has two bytes for each step.
  cursor.skip(2 * cursor.u8(what), what);
}
