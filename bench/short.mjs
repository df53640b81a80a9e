import assert from 'node:assert/strict';
import { decode, encode } from 'cesu8str';
import { readConstantPool } from 'cesu8str/classfile';
import { jdkClasses } from './java.mjs';
import { ratio, table } from './report.mjs';
import { mutf8 } from './rivals.mjs';
import { time, use } from './timing.mjs';

export function run() {
  const all = jdkClasses().flatMap((bytes) => readConstantPool(bytes).strings());
  // These are slices of longer strings, which mutf-8 reads slowly. JSON makes plain ones of them.
  const texts = JSON.parse(JSON.stringify(all.filter((_, i) => i % 10 === 0)));
  // Each entry is a view into one buffer, as it is in a class file.
  const encoded = texts.map(mutf8.encode);
  const pool = new Uint8Array(Buffer.concat(encoded));
  let at = 0;
  const entries = encoded.map(({ length }) => pool.subarray(at, (at += length)));
  entries.forEach((bytes, i) => {
    assert.equal(decode(bytes, 'mutf-8'), texts[i]);
    assert.deepEqual(encode(texts[i], 'mutf-8'), bytes);
  });

  const times = time(
    {
      decode: () => entries.forEach((bytes) => use(decode(bytes, 'mutf-8'))),
      theirDecode: () => entries.forEach((bytes) => use(mutf8.decode(bytes))),
      encode: () => texts.forEach((text) => use(encode(text, 'mutf-8'))),
      theirEncode: () => texts.forEach((text) => use(mutf8.encode(text))),
    },
    { rounds: 15 },
  );
  const row = (job, ours, theirs, target) => [
    job,
    ...[ours, theirs].map((nanoseconds) => Math.round(nanoseconds / texts.length)),
    ratio(theirs / ours, `${job} of short strings`, target),
    `${target}×`,
  ];
  table(
    `${texts.length} constant-pool entries of the JDK, ${(pool.length / texts.length).toFixed(1)} bytes on average`,
    [
      ['job', 'cesu8str, ns', 'mutf-8, ns', 'ratio', 'target'],
      row('decode', times.decode, times.theirDecode, 2),
      row('encode', times.encode, times.theirEncode, 1.5),
    ],
  );
}
