import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { MUtf8Decoder, MUtf8Encoder } from 'mutf-8';

const decoder = new MUtf8Decoder('mutf-8', { ignoreBOM: true });
const encoder = new MUtf8Encoder();
const KEEP_BOM = { stripBOM: false };

export const mutf8 = { decode: (bytes) => decoder.decode(bytes), encode: (text) => encoder.encode(text) };

/** iconv-lite has no Modified UTF-8, so it gets the same text as CESU-8. */
export const cesu8 = {
  decode: (bytes) => iconv.decode(bytes, 'cesu8', KEEP_BOM),
  encode: (text) => iconv.encode(text, 'cesu8'),
};

/** Runs each job once, and throws unless it gives the expected text, bytes or answer. */
export function checked(jobs) {
  return Object.fromEntries(
    Object.entries(jobs).map(([name, [job, expected]]) => {
      const result = job();
      assert(
        ArrayBuffer.isView(expected) ? Buffer.compare(result, expected) === 0 : result === expected,
        `${name} gives a wrong result`,
      );
      return [name, job];
    }),
  );
}
