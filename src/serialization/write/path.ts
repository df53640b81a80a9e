import { quote } from '../../base/escape.js';
import type { Step } from '../converters/writer.js';

/** A longer path is shown by its two ends. */
const SHOWN_STEPS = 12;

/** As in `user.tags[2]`. */
export function pathText(steps: readonly Step[]): string {
  const text = (part: readonly Step[]): string => part.map(stepText).join('');
  const path =
    steps.length > 2 * SHOWN_STEPS
      ? `${text(steps.slice(0, SHOWN_STEPS))}…${text(steps.slice(-SHOWN_STEPS))}`
      : text(steps);
  return path === '' ? 'the value' : path.replace(/^\./, '');
}

function stepText(step: Step): string {
  if (typeof step === 'number') return `[${step}]`;
  if (typeof step !== 'string') return `[${step[1]} ${step[0]}]`;
  return /^[a-z_$][\w$]{0,99}$/i.test(step) ? `.${step}` : `[${quote(step)}]`;
}

/** The step to the item at `index`, among a collection's elements or its keys and values in turn. */
export function stepTo(items: readonly unknown[], index: number, isMap: boolean): Step {
  if (!isMap) return index;
  const key = items[index - 1];
  if (index % 2 === 0) return [index / 2, 'key'];
  return typeof key === 'string' || typeof key === 'number' ? key : [(index - 1) / 2, 'value'];
}
