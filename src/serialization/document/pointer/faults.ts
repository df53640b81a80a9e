// What can be wrong with an edit by pointer, where the cure is a matter of the command line's options.

export type PointerFault =
  /** There is nothing at `token` in the value that `reached` leads to. With `couldBeAdded`, a new place could be made. */
  | {
      readonly kind: 'missing';
      readonly token: string;
      readonly reached: readonly string[];
      readonly summary: string;
      readonly couldBeAdded: boolean;
    }
  /** `tokens` lead to a value. If that is a collection, `newMember` leads on to the place for one more member. */
  | { readonly kind: 'exists'; readonly tokens: readonly string[]; readonly newMember?: readonly string[] }
  | { readonly kind: 'not-removable' }
  | { readonly kind: 'no-class-to-choose' }
  | { readonly kind: 'unknown-class'; readonly className: string };

export class PointerRefusal extends Error {
  readonly fault: PointerFault;

  constructor(fault: PointerFault) {
    super(fault.kind);
    this.fault = fault;
  }
}
