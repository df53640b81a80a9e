import type { Rules } from '../../codec/rules.js';

/** The options that the parser obeys, checked. */
export interface Settings {
  readonly rules: Rules;
  readonly maxDepth: number;
  /** `undefined` stands for the default, which counts between resets. */
  readonly maxObjects: number | undefined;
  /** -1 stands for `null`. */
  readonly fieldsAt: ReadonlyMap<string, number> | undefined;
}
