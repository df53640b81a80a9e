// Runs on Node: milliseconds for calls that could take quadratic time, at one size and at ten times that.

import { decode, validate } from 'cesu8str';
import { AsyncObjectInput, ObjectDocument, ObjectOutput, serialize, toJson } from 'cesu8str/serialization';

/** Text with a bad byte in every 20,000. */
function damaged(size, filler) {
  const bytes = new TextEncoder().encode(''.padEnd(size, filler));
  for (let at = 10_000; at < bytes.length; at += 20_000) bytes[bytes.indexOf(0x20, at)] = 0xff;
  return bytes;
}

function resuming(bytes, errorIn) {
  return () => {
    let rest = bytes;
    for (let error = errorIn(rest); error; error = errorIn(rest))
      rest = rest.subarray(error.validUpTo + error.errorLen);
  };
}

function errorOfDecode(bytes) {
  try {
    decode(bytes, 'mutf-8');
    return null;
  } catch (error) {
    return error;
  }
}

/** V8 hashes each of these by its length. */
const longTexts = (count) =>
  Array.from({ length: count }, (_, i) =>
    new TextDecoder().decode(new TextEncoder().encode(`${i}`.padStart(17_000, 'x'))),
  );

const JOBS = {
  'validate, resumed after each error': (scale) =>
    resuming(damaged(4e6 * scale, 'текст '), (rest) => validate(rest, 'utf-8')),
  'decode, resumed after each error': (scale) => resuming(damaged(4e6 * scale, 'текст '), errorOfDecode),
  'readLine in chunks of 1,460 bytes'(scale) {
    const bytes = new ObjectOutput().write(new Uint8Array(2e5 * scale).fill(0x61)).take();
    const chunks = Array.from({ length: Math.ceil(bytes.length / 1460) }, (_, i) =>
      bytes.subarray(1460 * i, 1460 * (i + 1)),
    );
    return () => new AsyncObjectInput(chunks).readLine();
  },
  'serialize of long strings'(scale) {
    const texts = longTexts(200 * scale);
    return () => serialize(texts);
  },
  'toJson of long strings'(scale) {
    const texts = longTexts(200 * scale);
    return () => toJson(texts);
  },
  'a document of long strings, reversed'(scale) {
    const bytes = serialize(longTexts(200 * scale));
    return () => {
      const document = new ObjectDocument(bytes);
      document.items[0].reverse().push('new');
      return document.toBytes();
    };
  },
};

export default async function measure() {
  const results = {};
  for (const [name, prepare] of Object.entries(JOBS)) {
    results[name] = [];
    for (const scale of [1, 10]) {
      const job = prepare(scale);
      const start = performance.now();
      await job();
      results[name].push(performance.now() - start);
    }
  }
  return results;
}
