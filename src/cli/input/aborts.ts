// The warning for a write that an exception stopped. Its item shows only the exception, and people want the field.

import { escapeControls, quote } from '../../base/escape.js';
import { JavaError } from '../../serialization/model/java-error.js';
import { JavaObject } from '../../serialization/model/java-values.js';
import type { Abort } from '../../serialization/values/aborts.js';
import { pathText } from '../../serialization/write/path.js';
import { warn } from '../failure.js';

/** A table of sessions may have the same fault in every row, so each is told once, and no more than this many. */
const MAX_WARNINGS = 20;

export class AbortWarnings {
  readonly #told = new Set<string>();

  /** `source` names the input, or its line. */
  tell(source: string, abort: Abort): void {
    if (this.#told.size > MAX_WARNINGS) return;
    const text = `a write was aborted ${placeOf(abort)}, by ${exceptionText(abort.exception)}`;
    if (this.#told.has(text)) return;
    this.#told.add(text);
    if (this.#told.size > MAX_WARNINGS) warn(`${source}: warning: more writes were aborted, in other places`);
    else warn(`${source}: warning: ${text}. Its item is that exception, and not the value`);
  }
}

function placeOf({ className, steps, hiddenBy }: Abort): string {
  if (className === undefined) return 'at its top-level object';
  const root = className.startsWith('[') ? 'array' : className.slice(className.lastIndexOf('.') + 1);
  const path = `at ${pathText([root, ...steps])}`;
  if (!hiddenBy) return path;
  const perhaps = hiddenBy.field === undefined ? '' : `, perhaps at its field ${quote(hiddenBy.field)}`;
  return `${path}, in the data that class ${quote(hiddenBy.className)} writes itself${perhaps}`;
}

function exceptionText(exception: unknown): string {
  if (!(exception instanceof JavaError || exception instanceof JavaObject)) return 'an unknown exception';
  const message: unknown =
    exception instanceof JavaError ? exception.message : exception.fields.detailMessage;
  const text =
    typeof message === 'string' && message !== ''
      ? `${exception.className}: ${message}`
      : exception.className;
  return escapeControls(text.length > 500 ? `${text.slice(0, 500)}…` : text);
}
