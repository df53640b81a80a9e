// Runs on any host: each text beside the host's own TextDecoder and TextEncoder.

import { decode, encode, encodeInto, isValid } from 'cesu8str';
import { MUtf8Encoder } from 'mutf-8';
import { time } from '../timing.mjs';

const sameBytes = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);

export default function measure(texts) {
  const [decoder, encoder] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextEncoder()];
  return texts.map((source) => {
    const utf8 = encoder.encode(source);
    // As a program would have it: flat, and in the engine's narrowest form.
    const text = decoder.decode(utf8);
    const bytes = new MUtf8Encoder().encode(text);
    const target = new Uint8Array(3 * text.length);
    const isRight =
      decode(bytes, 'mutf-8') === text &&
      isValid(bytes, 'mutf-8') &&
      sameBytes(encode(text, 'mutf-8'), bytes) &&
      sameBytes(target.subarray(0, encodeInto(text, target, 'mutf-8').written), bytes);
    if (!isRight) throw new Error('a wrong result');
    // No job is run until its page faults settle, since users pay for those. Short turns share them out evenly.
    const options = { rounds: 21, milliseconds: 8, settleFor: 0 };
    return {
      size: bytes.length,
      ...time({ decode: () => decode(bytes, 'mutf-8'), nativeDecode: () => decoder.decode(utf8) }, options),
      ...time(
        {
          encode: () => encode(text, 'mutf-8'),
          nativeEncode: () => encoder.encode(text),
          copy: () => new Uint8Array(bytes),
        },
        options,
      ),
      ...time(
        {
          encodeInto: () => encodeInto(text, target, 'mutf-8').written,
          nativeEncodeInto: () => encoder.encodeInto(text, target).written,
          isValid: () => isValid(bytes, 'mutf-8'),
        },
        options,
      ),
    };
  });
}
