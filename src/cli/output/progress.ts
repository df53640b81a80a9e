// One status line on standard error, for long jobs on a terminal only.

import { escapeControls } from '../../base/escape.js';

const DELAY_MS = 1000;
const INTERVAL_MS = 200;
const ERASE_LINE = '\r\x1b[K';

let nextUpdate = performance.now() + DELAY_MS;
let isShown = false;

export function showProgress(status: () => string): void {
  if (!process.stderr.isTTY || performance.now() < nextUpdate) return;
  nextUpdate = performance.now() + INTERVAL_MS;
  isShown = true;
  process.stderr.write(ERASE_LINE + escapeControls(status()).slice(1 - (process.stderr.columns || 80)));
}

/** Call before anything else goes to the terminal. */
export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** For when the results themselves go to the terminal: a status line would overwrite their last line. */
export function stopProgress(): void {
  clearProgress();
  nextUpdate = Infinity;
}

process.on('exit', clearProgress);
