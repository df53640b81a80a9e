/** Lines of one sort: how many there were, and the number of the first. */
export class Tally {
  count = 0;
  first = 0;

  add({ number }: { readonly number: number }): void {
    if (this.count === 0) this.first = number;
    this.count++;
  }

  /** As in `(line 3)` or `(the first is line 3)`. */
  get where(): string {
    return `(${this.count === 1 ? 'line' : 'the first is line'} ${this.first})`;
  }
}
