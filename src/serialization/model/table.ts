const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * A list in small pages. One growing array is copied again and again into memory that has never been
 * touched, and that took a third of the time of reading a large stream.
 */
export class Table<T> {
  #pages: T[][] = [[]];

  /** It gives `undefined` where nothing has been set. */
  get(index: number): T {
    return this.#pages[index >> PAGE_BITS]?.[index & (PAGE_SIZE - 1)];
  }

  set(index: number, value: T): void {
    while (index >> PAGE_BITS >= this.#pages.length) this.#pages.push(new Array<T>(PAGE_SIZE));
    this.#pages[index >> PAGE_BITS][index & (PAGE_SIZE - 1)] = value;
  }

  clear(): void {
    this.#pages = [[]];
  }
}
