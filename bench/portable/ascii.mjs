// Runs on any host that has Buffer: encoding ASCII, and text that is ASCII but for one character.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { encode, encodedLength, encodeInto } from 'cesu8str';
import { DataOutput } from 'cesu8str/data';
import { writeCString } from 'cesu8str/jni';
import { generate } from '../texts.mjs';
import { time } from '../timing.mjs';

/** Each case is a length, and any other character with its share of the way through the text. */
export default function measure(cases) {
  const [encoder, target] = [new TextEncoder(), Buffer.alloc(1 << 16)];
  return cases.map(([length, other, share]) => {
    const letters = [...generate('latin', length)];
    if (other) letters[Math.floor(share * (length - 1))] = other;
    const bytes = Buffer.from(letters.join(''));
    // Two strings, so that the engine cannot take a call out of the loop.
    const texts = [bytes.toString(), bytes.toString()];
    let turn = 0;
    const text = () => texts[(turn ^= 1)];
    assert(bytes.equals(target.subarray(0, encodeInto(text(), target, 'mutf-8').written)));
    assert(bytes.equals(target.subarray(0, writeCString(text(), target) - 1)));
    assert(bytes.equals(encode(text(), 'mutf-8')) && encodedLength(text(), 'mutf-8') === bytes.length);
    assert(bytes.equals(new DataOutput().writeUTF(text()).toBytes().subarray(2)));
    const jobs = {
      encodeInto: () => encodeInto(text(), target, 'mutf-8').written,
      writeCString: () => writeCString(text(), target),
      'TextEncoder.encodeInto': () => encoder.encodeInto(text(), target).written,
      encodedLength: () => encodedLength(text(), 'mutf-8'),
      'Buffer.byteLength': () => Buffer.byteLength(text()),
      encode: () => encode(text(), 'mutf-8'),
      writeUTF: () => new DataOutput().writeUTF(text()),
      'TextEncoder.encode': () => encoder.encode(text()),
    };
    return time(jobs, { rounds: 15, milliseconds: 8, settleFor: 0 });
  });
}
