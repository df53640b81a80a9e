// Guessing what text really is, for messages, and for `dump` to find Base64. No conversion depends on a guess.

import { Byte, Code, isContinuation } from '../codec/unicode.js';
import { binaryLookalike, hasPrefix } from '../format/magic.js';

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
  // With no mark, UTF-16 shows in its spaces, digits and Latin letters, whose every other byte is 00.
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const [few, many] = [Math.min(...zeros), Math.max(...zeros)];
  if (many < Math.max(2, head.length / 20) || few > many / 8) return undefined;
  return zeros[0] > zeros[1] ? 'UTF-16BE' : 'UTF-16LE';
}

/** What an input that starts with `head` likely is, if it is no 8-bit text. */
export function guessFromStart(head: Uint8Array): string | undefined {
  const wide = wideEncodingOf(head);
  if (wide) return `the input looks like ${wide}; convert it first with: iconv -f ${wide} -t UTF-8`;
  const binary = binaryLookalike(head);
  return binary && `the input is not text: it looks like ${binary}`;
}

/** In Latin-1, accented letters stand among ASCII. They seldom happen to form a multi-byte sequence. */
export function guessFromSurroundings(bytes: Uint8Array): string | undefined {
  let sequences = 0;
  let strays = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] <= Code.MaxOneByte) continue;
    if (bytes[i] >= Byte.LeadOfTwo && isContinuation(bytes[i + 1])) sequences++;
    else strays++;
    while (isContinuation(bytes[i + 1])) i++;
  }
  if (strays <= 2 * sequences || bytes.includes(0)) return undefined;
  return 'the input looks like Latin-1 or Windows-1252; convert it first with: iconv -f WINDOWS-1252 -t UTF-8';
}
