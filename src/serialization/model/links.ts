// A private member on any object. It shows in no listing of keys, no JSON and no comparison, and takes a tenth
// of the time of an entry in a WeakMap.

/** A constructor that returns its argument lets a subclass add a private field to that. */
export class Lender {
  constructor(value: object) {
    return value;
  }
}

class Linked extends Lender {
  #link: unknown;

  static get(value: object): unknown {
    return #link in value ? value.#link : undefined;
  }

  static set(value: object, target: unknown): void {
    new Linked(value).#link = target;
  }
}

export function linkOf(value: object): unknown {
  return Linked.get(value);
}

/** An object can be linked once. */
export function link(value: object, target: unknown): void {
  Linked.set(value, target);
}
