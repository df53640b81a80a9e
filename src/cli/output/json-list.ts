import type { JsonOptions } from '../../serialization/json/forms.js';
import { JsonWriter, lineAt } from '../../serialization/json/json.js';
import { Printer } from './standard.js';

/** Prints one JSON array in batches of items, as `toJson` would print it whole. No two batches may share a value. */
export class JsonList {
  /** How many items have been printed. */
  count = 0;
  readonly writer: JsonWriter;
  readonly #printer = new Printer();

  constructor(options: JsonOptions) {
    this.writer = new JsonWriter(options);
  }

  /** A batch that is not the last. A list of up to two items may go on one line, so the first must have more. */
  async add(items: readonly unknown[]): Promise<void> {
    this.writer.survey(items);
    await this.#printer.add(this.#pieces(items));
  }

  async end(items: readonly unknown[]): Promise<void> {
    if (this.count === 0) {
      this.writer.survey(items);
      await this.#printer.add(this.writer.write(items, 0));
    } else {
      await this.add(items);
      await this.#printer.add([`${lineAt(0)}]`]);
    }
    await this.#printer.add(['\n']);
    await this.#printer.flush();
  }

  *#pieces(items: readonly unknown[]): Iterable<string> {
    for (const item of items) {
      yield (this.count++ === 0 ? '[' : ',') + lineAt(1);
      yield* this.writer.write(item, 1);
    }
  }
}
