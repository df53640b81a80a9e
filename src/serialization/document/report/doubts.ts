// What is said of an edit whose class the stream does not prove: what could not be known and why, what is written,
// and the cure.

import { describe, isPlainObject } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import { Refusal, type Statement } from '../../converters/writer.js';
import { isCollection, JavaEnum, JavaObject, unwrapped } from '../../model/java-values.js';
import type { Content } from '../../model/nodes.js';
import { classOf, isConcrete } from '../../write/classes.js';
import { copySource, listText, nameText, valueText } from '../../write/wording.js';
import { problemWithFields } from '../classes/kinds.js';
import { JsonObject, Literal } from '../classes/literals.js';
import type { Evidence, Position } from '../classes/position.js';
import type { Sample } from '../classes/sample.js';
import type { Shape } from '../classes/shape.js';
import type { Shapes } from '../classes/shapes.js';
import { classNameAt, javaClassAt } from '../open/nodes.js';
import type { Level } from './policy.js';

/** Most doubts are never shown, so the words are made only on demand. */
export interface Doubt {
  readonly level: Level;
  /** What tells it from another mistake at the same position. It leaves out the value, which may differ each time. */
  topic(): string;
  refusal(): Refusal;
}

/** A value whose class has been guessed. */
export interface Guess {
  readonly value: unknown;
  readonly className: string;
  readonly form: 'enum' | 'object' | 'other';
  readonly isKey: boolean;
}

const classesIn = (shape: Shape | undefined): string[] =>
  (shape?.classes ?? []).map(({ node }) => classNameAt(node) ?? '');

function shown(value: unknown): string {
  if (value instanceof JsonObject) return 'this JSON object';
  if (!(value instanceof Literal)) return valueText(value);
  return value.form === 'number' ? value.text.slice(0, 200) : quote(value.text);
}

function statementOf({ value, className, form, isKey }: Guess): Statement {
  const text = value instanceof Literal ? value.text : describe(value);
  const source = typeof value === 'object' && !(value instanceof Literal) ? 'value' : shown(value);
  const common = { className: nameText(className), source, text, isKey };
  if (form !== 'other') return { ...common, form };
  if (!isCollection(value) && !isPlainObject(value)) return { ...common, form: 'scalar' };
  // A JavaValue cannot be of every class of collection that a stream can show.
  const stated = isConcrete(className) ? className : classOf(value);
  return { ...common, className: nameText(stated), form: 'collection' };
}

function guessed(level: Level, guess: Guess, shape: Shape | undefined, reason: () => string): Doubt {
  const { value, className, isKey } = guess;
  return {
    level,
    topic: () => `${className} among ${listText(classesIn(shape), 3)}`,
    refusal: () =>
      new Refusal(
        TypeError,
        `cannot tell the Java class of ${isKey ? 'the key ' : ''}${shown(value)}, because ${reason()}. ` +
          `Guessed ${nameText(className)} (${level})`,
        statementOf(guess),
      ),
  };
}

/** The stream shows no class for the value. */
export function uncheckedGuess(guess: Guess, position: Position): Doubt | undefined {
  if (position.reportedAs === 'unchecked') return undefined;
  if (!position.isNewKey) {
    return guessed('unchecked', guess, position.shape, () => whyNotShown(guess.value, position.shape));
  }
  const others = position.entry?.allValues.shape;
  return guessed('unchecked', guess, others, () => {
    const start = `the stream has no value under the key ${quote(position.entry?.key ?? '')}`;
    return others
      ? `${start}, and those under other keys (${listText(classesIn(others), 3)}) do not settle it`
      : start;
  });
}

function whyNotShown(value: unknown, shape: Shape | undefined): string {
  if (!shape) return 'the stream has no other value here to go by';
  const names = listText(classesIn(shape), 3);
  if (shape.classes.length > 1) return `the stream has several classes here (${names})`;
  const [{ node, value: model }] = shape.classes;
  if (model instanceof JavaObject && node?.kind === 'object' && isPlainObject(value)) {
    const problem = problemWithFields(Object.keys(value), node);
    if (problem) return `the stream has ${names} here, which ${problem}`;
  }
  return `the stream has ${names} here, which cannot hold it`;
}

/** A few values elsewhere show the class. */
export function borrowedGuess(guess: Guess, { shape, borrowedFrom }: Evidence): Doubt {
  const count = shape.samples.length === 1 ? 'one value' : `${shape.samples.length} values`;
  const where =
    borrowedFrom === 'other keys'
      ? 'under other keys of the map'
      : 'in the same field of other objects, and that field can hold any class';
  return guessed('doubtful', guess, shape, () => `the only hint is ${count} ${where}`);
}

/** The stream has one of Guava's immutable collections, and the new one is mutable. */
export function otherThanGuava(guess: Guess, { node }: Sample): Doubt {
  const { value, className } = guess;
  const guava = nameText(javaClassAt(node) ?? '');
  const problem =
    `cannot tell whether ${shown(value)} must be a ${guava} like the others here, because a stream does not show type ` +
    `arguments. Guessed ${nameText(className)} (doubtful)`;
  return {
    level: 'doubtful',
    topic: () => `${className} among ${guava}`,
    refusal: () => new Refusal(TypeError, problem, statementOf(guess)),
  };
}

// The letter case of an enum's constants

type LetterCase = 'upper' | 'lower' | 'title';

function caseOf(name: string): LetterCase {
  if (!/\p{Ll}/u.test(name)) return 'upper';
  return /^\p{Ll}/u.test(name) ? 'lower' : 'title';
}

function inCase(name: string, wanted: LetterCase): string {
  if (wanted === 'upper') return name.toUpperCase();
  return wanted === 'lower' ? name.toLowerCase() : name[0].toUpperCase() + name.slice(1).toLowerCase();
}

function constantsOf(className: string, shapes: Shapes): string[] {
  return shapes.instancesOf(className).flatMap((node) => (node.kind === 'enum' ? [node.name] : []));
}

/** With no constant to go by, Java's convention stands in. */
export function isInCase({ className, name }: JavaEnum, shapes: Shapes): boolean {
  const constants = constantsOf(className, shapes);
  return constants.length === 0
    ? caseOf(name) === 'upper'
    : constants.some((each) => caseOf(each) === caseOf(name));
}

export function oddCase({ className, name }: JavaEnum, isKey: boolean, shapes: Shapes): Doubt {
  function refusal(): Refusal {
    const constants = [...new Set(constantsOf(className, shapes))];
    const sameLetters = constants.find((each) => each.toUpperCase() === name.toUpperCase());
    const meant = sameLetters ?? inCase(name, constants.length > 0 ? caseOf(constants[0]) : 'upper');
    const model =
      constants.length > 0
        ? `the constants of ${nameText(className)} in this stream (${listText(constants, 5)})`
        : `a constant of ${nameText(className)}, since Java's are usually in capitals`;
    return new Refusal(
      TypeError,
      `${quote(name)} is not like ${model}. Did you mean ${quote(meant)}? Kept ${quote(name)} (unchecked)`,
      statementOf({ value: name, className, form: 'enum', isKey }),
    );
  }
  return { level: 'unchecked', topic: () => `letter case in ${className}`, refusal };
}

// Values that keep their class

/** A value of a document, or one of its members, among values of another class. */
export interface Stranger {
  readonly sample: Sample;
  readonly shape: Shape;
  readonly isMember: boolean;
}

export function strangerDoubt(value: unknown, { sample, shape, isMember }: Stranger): Doubt {
  const own = nameText(classNameAt(sample.node) ?? '');
  const theirs = listText(classesIn(shape), 3);
  function refusal(): Refusal {
    const problem = isMember
      ? `${valueText(value)} is from a document, so its members keep their classes. It holds a ${own} where the stream has ${theirs}`
      : `this value is from a document, so it keeps its class. It is a ${own}, and the stream has ${theirs} here`;
    return new Refusal(
      TypeError,
      `${problem}. Kept ${own} (doubtful). ${adviceForStranger(value, isMember ? null : shape.classes[0].node)}`,
    );
  }
  return { level: 'doubtful', topic: () => `${own} of a document among ${theirs}`, refusal };
}

function adviceForStranger(value: unknown, wanted: Content): string {
  const ifMeant = "If it is meant, open the document with unchecked: 'allow'";
  if (value instanceof JavaObject || value instanceof Error) return ifMeant;
  let source = copySource(value);
  if (value instanceof JavaEnum) source = 'value.name';
  else if (value instanceof Map && wanted?.kind === 'object') source = 'Object.fromEntries(value)';
  return `For the class of this place, give a plain value such as ${source}, and do not copy() it. ${ifMeant}`;
}

// Other unchecked edits

function fixedDoubt(topic: string, refusal: () => Refusal): Doubt {
  return { level: 'unchecked', topic: () => topic, refusal };
}

export function otherAnnotationCount(className: string, had: number, has: number): Doubt {
  const problem =
    `cannot tell whether ${nameText(className)} can read ${has} annotations, because it wrote ${had}. ` +
    `Kept ${has} (unchecked)`;
  return fixedDoubt('annotation count', () => new Refusal(TypeError, problem, 'allow'));
}

export function changedSortedKey(className: string): Doubt {
  const problem =
    `cannot tell where this changed ${nameText(className)} belongs in its sorted collection, because only Java can ` +
    'compare it. Kept its place in the order (unchecked)';
  return fixedDoubt('sorted key', () => new Refusal(TypeError, problem, 'allow'));
}

export function inTwoPlaces(value: unknown, classThere: string): Doubt {
  const content = unwrapped(value);
  const problem =
    `cannot give ${valueText(content)} the classes of this place, because another place has the same object. Kept the ` +
    `${nameText(classThere)} of that place (unchecked); give each place its own, as with ${copySource(content)}`;
  return fixedDoubt(`shared ${classThere}`, () => new Refusal(TypeError, problem));
}
