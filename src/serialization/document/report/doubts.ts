// What is said of an edit whose class the stream does not prove: what could not be known and why, what is written,
// and the cure.

import { isPlainObject } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import { type Cure, Refusal } from '../../converters/writer.js';
import { JavaEnum, JavaObject, unwrapped } from '../../model/java-values.js';
import { copySource, listText, nameText, valueText } from '../../write/wording.js';
import { isOfKind, problemWithFields } from '../classes/kinds.js';
import { constantsOf, inCaseOf } from '../classes/letter-case.js';
import type { Evidence, Position } from '../classes/position.js';
import type { Sample } from '../classes/sample.js';
import type { Shape } from '../classes/shape.js';
import type { Shapes } from '../classes/shapes.js';
import { classNameAt, javaClassAt } from '../open/nodes.js';
import { cureFor, exampleOf, type Guess, otherValue, shown, sourceAsClassOf } from './cures.js';
import type { Level } from './policy.js';

/** Most doubts are never shown, so the words are made only on demand. */
export interface Doubt {
  readonly level: Level;
  /** What tells it from another mistake at the same position. It leaves out the value, which may differ each time. */
  topic(): string;
  refusal(): Refusal;
}

const classesIn = (shape: Shape | undefined): string[] =>
  (shape?.classes ?? []).map(({ node }) => classNameAt(node) ?? '');

/** What the stream has where a guess is made. It is `borrowedFrom` places that may well have another class. */
type Hint = Partial<Evidence>;

function guessed(level: Level, guess: Guess, { shape, borrowedFrom }: Hint, reason: () => string): Doubt {
  const isWeak = borrowedFrom !== undefined && !shape?.hasEnoughValues;
  const { value, className, isKey } = guess;
  return {
    level,
    topic: () => `${className} among ${listText(classesIn(shape), 3)}`,
    refusal: () =>
      new Refusal(
        TypeError,
        `cannot tell the Java class of ${isKey ? 'the key ' : ''}${shown(value)}, because ${reason()}. ` +
          `Guessed ${nameText(className)} (${level})`,
        cureFor(guess, shape, isWeak),
      ),
  };
}

/** The stream shows no class for the value. */
export function uncheckedGuess(guess: Guess, position: Position): Doubt | undefined {
  if (position.reportedAs === 'unchecked') return undefined;
  if (!position.isNewKey) {
    const { shape, own } = position;
    const hint = shape === own ? { shape } : (position.evidence[0] ?? {});
    return guessed('unchecked', guess, hint, () => whyNotShown(guess.value, shape));
  }
  const others = position.entry?.allValues.shape;
  return guessed('unchecked', guess, { shape: others, borrowedFrom: 'other keys' }, () => {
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
  return guessed('doubtful', guess, { shape, borrowedFrom }, () => `the only hint is ${count} ${where}`);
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
    refusal: () => new Refusal(TypeError, problem, otherValue(guess, guava, 'guava')),
  };
}

/** A name whose letter case is not that of the enum's other constants. */
export function oddCase({ className, name }: JavaEnum, isKey: boolean, shapes: Shapes): Doubt {
  const guess: Guess = { value: name, className, form: 'enum', isKey };
  const kept = `Kept ${quote(name)} (unchecked)`;
  function refusal(): Refusal {
    if (name === 'null') {
      const problem = `no constant of ${nameText(className)} can be called "null". ${kept}`;
      return new Refusal(TypeError, problem, otherValue(guess, className, 'null'));
    }
    const constants = [...new Set(constantsOf(className, shapes))];
    const meant = inCaseOf(constants, name);
    const model =
      constants.length > 0
        ? `the constants of ${nameText(className)} in this stream (${listText(constants, 5)})`
        : `a constant of ${nameText(className)}, since Java's are usually in capitals`;
    const cure: Cure = { ...otherValue(guess, className, 'constant'), example: exampleOf(meant) };
    return new Refusal(
      TypeError,
      `${quote(name)} is not like ${model}. Did you mean ${quote(meant)}? ${kept}`,
      cure,
    );
  }
  return { level: 'unchecked', topic: () => `letter case in ${className}`, refusal };
}

// Values that keep their class

/** A value of a document, or one of its members, among values of another class, or where the stream shows none. */
export interface Stranger {
  readonly sample: Sample;
  readonly shape: Shape | undefined;
  readonly isMember: boolean;
}

export function strangerDoubt(value: unknown, { sample, shape, isMember }: Stranger): Doubt {
  const own = nameText(classNameAt(sample.node) ?? '');
  const theirs = shape ? listText(classesIn(shape), 3) : 'no value to go by';
  function refusal(): Refusal {
    const problem = isMember
      ? `${valueText(value)} is from a document, so its members keep their classes. It holds a ${own} where the stream has ${theirs}`
      : `this value is from a document, so it keeps its class. It is a ${own}, and the stream has ${theirs} here`;
    return new Refusal(
      TypeError,
      `${problem}. Kept ${own} (doubtful). ${adviceForStranger(value, shape, isMember)}`,
    );
  }
  return { level: 'doubtful', topic: () => `${own} of a document among ${theirs}`, refusal };
}

function adviceForStranger(value: unknown, shape: Shape | undefined, isMember: boolean): string {
  const ifMeant = "If it is meant, open the document with unchecked: 'allow'";
  if (value instanceof JavaObject || value instanceof Error) return ifMeant;
  if (!shape) return `To state the class, give a new collection with a JavaValue for each member. ${ifMeant}`;
  const source = isMember ? copySource(value) : plainSource(value, shape);
  return `For the class of this place, give a plain value such as ${source}, and do not copy() it. ${ifMeant}`;
}

/** JavaScript that makes of `value` one that gets the class of `shape`. */
function plainSource(value: unknown, shape: Shape): string {
  const [model] = shape.classes;
  if (value instanceof JavaEnum) return 'value.name';
  if (value instanceof Map && model.value instanceof JavaObject) return 'Object.fromEntries(value)';
  const isDateEnough = value instanceof Date && isOfKind(new Date(value), model);
  return (isDateEnough ? undefined : sourceAsClassOf(model, value, shape)) ?? copySource(value);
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
