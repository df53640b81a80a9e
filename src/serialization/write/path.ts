import { quote } from '../../base/escape.js';
import type { Step } from '../converters/writer.js';

/** A longer path is shown by its two ends. */
const SHOWN_STEPS = 12;

/** As in `user.tags[2]`. */
export function pathText(steps: readonly Step[]): string {
  const seen = steps.filter((step) => step !== null);
  const text = (part: typeof seen): string => part.map(stepText).join('');
  const path =
    seen.length > 2 * SHOWN_STEPS
      ? `${text(seen.slice(0, SHOWN_STEPS))}…${text(seen.slice(-SHOWN_STEPS))}`
      : text(seen);
  return path === '' ? 'the value' : path.replace(/^\./, '');
}

function stepText(step: NonNullable<Step>): string {
  if (typeof step === 'number') return `[${step}]`;
  if (typeof step !== 'string') return `[${step[1]} ${step[0]}]`;
  return /^[a-z_$][\w$]{0,99}$/i.test(step) ? `.${step}` : `[${quote(step)}]`;
}
