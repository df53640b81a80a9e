// Gives each refusal of one write its path, and does with each doubt what the policy says.

import { quote } from '../../../base/escape.js';
import { Refusal, type Step } from '../../converters/writer.js';
import type { Places } from '../classes/places.js';
import type { Home } from '../open/home.js';
import type { Doubt } from './doubts.js';
import { RESPONSES, Warnings } from './policy.js';

export class Reporter {
  /** The document whose `unchecked` option applies. */
  readonly #home: Home;
  readonly #places: Places;
  #warnings: Warnings | undefined;

  constructor(home: Home, places: Places) {
    this.#home = home;
    this.#places = places;
  }

  /** `steps` lead from `holder` to the value in doubt. `positionName` is asked for only if there is to be a warning. */
  report(doubt: Doubt, positionName: () => string, holder: unknown, steps: readonly Step[] = []): void {
    const response = RESPONSES[this.#home.unchecked][doubt.level];
    if (response === 'ignore') return;
    const toRefusal = (): Refusal => this.#rooted(doubt.refusal().at(...steps), holder);
    if (response === 'refuse') throw toRefusal();
    this.#warnings ??= new Warnings();
    this.#warnings.add(positionName(), doubt.topic(), toRefusal);
  }

  /** Call it once the write has succeeded. */
  giveWarnings(): void {
    this.#warnings?.give(this.#home.warner);
  }

  /** If `error` is a refusal that arose in `holder`, it gets the path to that, and the name of its class. */
  located(error: unknown, holder: unknown, className: string | undefined): unknown {
    if (!(error instanceof Refusal) || error.isRooted) return error;
    nameClassIn(error, className);
    return this.#rooted(error, holder);
  }

  #rooted(refusal: Refusal, holder: unknown): Refusal {
    refusal.steps = [...this.#places.pathTo(holder), ...refusal.steps];
    refusal.isRooted = true;
    return refusal;
  }
}

/** Makes sure that the message of a refusal names the class. */
export function nameClassIn(error: unknown, className: string | undefined): void {
  if (!(error instanceof Refusal) || error.isRooted || className === undefined) return;
  if (!error.message.includes(className)) error.message = `in class ${quote(className)}, ${error.message}`;
}
