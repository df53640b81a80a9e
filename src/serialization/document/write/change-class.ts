// Other names and serialVersionUIDs for the classes of a document, which take effect as each descriptor is written.

import { checkString, wrongType } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import { classNameOf, toUid } from '../../model/java-class.js';
import type { JavaClass } from '../../model/nodes.js';
import { Sc } from '../../model/protocol.js';

export interface ClassChange {
  readonly name?: string;
  readonly serialVersionUID?: bigint | number;
}

type Renaming = readonly [from: string, to: string];

/** The class in a name or a field's type, which may be that of an array. */
const ELEMENT = /^(\[*L)(.*);$/s;

const NAME = /^([^.[\];<>/\s]+\.)*([^.[\];<>/\s]+)?$/;

export class ClassChanges {
  readonly #classes: ReadonlyMap<string, JavaClass>;
  readonly #renamings: Renaming[] = [];
  /** By the name in the stream. */
  readonly #uids = new Map<string, bigint>();
  /** Every class that the stream names, which may be as no more than a field's type or a proxy's interface. */
  readonly #names = new Set<string>();

  constructor(classes: ReadonlyMap<string, JavaClass>, descriptors: Iterable<JavaClass>) {
    this.#classes = classes;
    for (const { name, fields, interfaces } of descriptors) {
      const ownName = name[0] === '[' ? ELEMENT.exec(name)?.[2] : name;
      for (const each of interfaces ?? [ownName]) {
        if (each) this.#names.add(each);
      }
      for (const { className } of fields) {
        const element = ELEMENT.exec(className ?? '')?.[2];
        if (element) this.#names.add(classNameOf(`L${element};`));
      }
    }
  }

  /**
   * Gives `false`, and changes nothing, if the stream lacks the class. A class goes by its present name. Failing that
   * it goes by its first, unless the name `isReused`, as it may be for a class that this stream lacks.
   */
  add(className: string, change: ClassChange, isReused: boolean): boolean {
    checkString('className', className);
    if (typeof change !== 'object' || change === null) throw wrongType('the change', 'an object', change);
    const { name, serialVersionUID } = change;
    const uid = serialVersionUID === undefined ? undefined : toUid(serialVersionUID);
    checkChange(className, name, uid);

    const isFirstName = !isReused && !this.#hasAnyWithin(className) && this.#names.has(className);
    const presentName = isFirstName ? this.#nameOf(className) : className;
    const firstName = [...this.#names].find((each) => this.#nameOf(each) === presentName) ?? '';
    const type = this.#classes.get(firstName);
    // A new name may be for a package, or for a class that is only a field's type. A number needs a descriptor.
    const isFound = name === undefined ? type !== undefined : this.#hasAnyWithin(presentName);
    if (!isFound) return false;
    if (uid && type && type.flags & Sc.Enum) {
      throw new RangeError(
        `${quote(className)} is an enum, whose serialVersionUID is always 0; leave that out`,
      );
    }
    if (name !== undefined) {
      this.#checkNoneMerge([presentName, name]);
      this.#renamings.push([presentName, name]);
    }
    if (uid !== undefined) this.#uids.set(firstName, uid);
    return true;
  }

  #hasAnyWithin(outer: string): boolean {
    return [...this.#names].some((each) => isWithin(this.#nameOf(each), outer));
  }

  #checkNoneMerge(renaming: Renaming): void {
    const owners = new Map<string, string>();
    for (const each of this.#names) {
      const next = renamed(this.#nameOf(each), renaming);
      const other = owners.get(next);
      if (other) {
        throw new RangeError(
          `${quote(other)} and ${quote(each)} would both be ${quote(next)}; choose another name`,
        );
      }
      owners.set(next, each);
    }
  }

  /** What to write for `type`. */
  readonly apply = (type: JavaClass): JavaClass => {
    const within = (text: string, separator: string): string =>
      text.replace(
        ELEMENT,
        (_all, start: string, name: string) =>
          `${start}${this.#nameOf(name.replaceAll('/', '.')).replaceAll('.', separator)};`,
      );
    return {
      ...type,
      name: type.name[0] === '[' ? within(type.name, '.') : this.#nameOf(type.name),
      serialVersionUID: this.#uids.get(type.name) ?? type.serialVersionUID,
      interfaces: type.interfaces && type.interfaces.map((each) => this.#nameOf(each)),
      fields: type.fields.map((field) => {
        const className = field.className && within(field.className, '/');
        return className === field.className ? field : { ...field, className };
      }),
    };
  };

  #nameOf(name: string): string {
    return this.#renamings.reduce(renamed, name);
  }
}

export function checkChange(className: string, name: string | undefined, uid: bigint | undefined): void {
  const isPackage = className.endsWith('.');
  if (name === undefined && uid === undefined) {
    throw new TypeError('the change must have a name, a serialVersionUID or both');
  }
  if (isPackage && uid !== undefined) {
    throw new RangeError(`${quote(className)} is a package, which has no serialVersionUID; name a class`);
  }
  if (name === undefined) return;
  checkString('name', name);
  if (NAME.test(name) && isPackage === (name === '' || name.endsWith('.'))) return;
  const example = isPackage ? 'a package, with a dot at its end' : 'a class, such as "a.Outer$Inner"';
  throw new RangeError(`the new name must be that of ${example}, but is ${quote(name)}`);
}

/** Whether `name` is the class `outer` or is nested in it, or is in the package `outer` or one below. */
export function isWithin(name: string, outer: string): boolean {
  return name === outer || name.startsWith(outer.endsWith('.') ? outer : `${outer}$`);
}

function renamed(name: string, [from, to]: Renaming): string {
  return isWithin(name, from) ? to + name.slice(from.length) : name;
}
