// Guessing what text really is, for messages, and for `dump` to read pasted text. No conversion depends on a guess.

import { Byte, Code, isContinuation } from '../../codec/unicode.js';
import { binaryLookalike, hasPrefix } from '../../format/magic.js';

const BYTE_ORDER_MARKS: readonly (readonly [readonly number[], string])[] = [
  [[0xff, 0xfe, 0x00, 0x00], 'UTF-32LE'],
  [[0x00, 0x00, 0xfe, 0xff], 'UTF-32BE'],
  [[0xff, 0xfe], 'UTF-16LE'],
  [[0xfe, 0xff], 'UTF-16BE'],
];

/** The name of the wide encoding that the start of a file suggests. */
export function wideEncodingOf(head: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hasPrefix(head, mark));
  if (marked) return marked[1];
  if (head.length < 4) return undefined;
  if (isWide(head, 1)) return 'UTF-16LE';
  return isWide(head, 0) ? 'UTF-16BE' : undefined;
}

export type Utf16 = 'UTF-16LE' | 'UTF-16BE';

/** For text that is to be read. UTF-32 is too rare for that, and fails as UTF-16. */
export function utf16Of(bytes: Uint8Array): Utf16 | undefined {
  const wide = wideEncodingOf(bytes.subarray(0, 64));
  if (wide === undefined) return undefined;
  return wide.endsWith('BE') ? 'UTF-16BE' : 'UTF-16LE';
}

export function toUtf16(text: string, encoding: Utf16): Buffer {
  const bytes = Buffer.from(text, 'utf16le');
  return encoding === 'UTF-16BE' ? bytes.swap16() : bytes;
}

/**
 * With no mark, UTF-16 shows in text of an alphabet: the high byte of nearly every code unit is below a tab, and
 * the low one is seldom 00. Names that are separated by NULs have far fewer such bytes.
 */
function isWide(head: Uint8Array, high: 0 | 1): boolean {
  const units = head.length >> 1;
  let [small, zeros] = [0, 0];
  for (let at = 0; at < 2 * units; at += 2) {
    if (head[at + high] < 0x09) small++;
    if (head[at + 1 - high] === 0) zeros++;
  }
  return small >= 0.9 * units && zeros <= units / 8;
}

/** What an input that starts with `head` likely is, if it is no 8-bit text. */
export function guessFromStart(head: Uint8Array): string | undefined {
  const wide = wideEncodingOf(head);
  if (wide) return `the input looks like ${wide}; convert it first with: iconv -f ${wide} -t UTF-8`;
  const binary = binaryLookalike(head);
  return binary && `the input is not text: it looks like ${binary}`;
}

/** Text in a code page seldom happens to form a multi-byte sequence. No bytes can tell which code page it is. */
export function guessFromSurroundings(bytes: Uint8Array): string | undefined {
  let [sequences, strays, high] = [0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] <= Code.MaxOneByte) continue;
    const start = i;
    while (isContinuation(bytes[i + 1])) i++;
    if (bytes[start] >= Byte.LeadOfTwo && i > start) sequences++;
    else strays++;
    high += i + 1 - start;
  }
  if (strays <= 2 * sequences || bytes.includes(0)) return undefined;
  // In a Latin alphabet, accented letters stand among ASCII ones. Other scripts have whole words of high bytes.
  const text = String.fromCharCode(...bytes);
  const isLatin =
    !/[\x80-\xff]{3}/.test(text) &&
    /[a-z][\x80-\xff]|[\x80-\xff][a-z]/i.test(text) &&
    2 * high <= bytes.length;
  const kind = isLatin ? 'Latin-1 or another 8-bit code page' : 'a legacy code page';
  return `the input looks like ${kind}; find out which, and convert it first with: iconv -f NAME -t UTF-8`;
}
