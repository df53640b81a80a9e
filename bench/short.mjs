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

  const { latin1Slice } = Buffer.prototype;
  // Each job has a loop of its own, so that V8 can inline its one call, as it would in a user's program.
  // prettier-ignore
  const times = time(
    {
      decode() { for (const bytes of entries) use(decode(bytes, 'mutf-8')); },
      theirDecode() { for (const bytes of entries) use(mutf8.decode(bytes)); },
      slice() { for (const bytes of entries) use(latin1Slice.call(bytes, 0, bytes.length)); },
      encode() { for (const text of texts) use(encode(text, 'mutf-8')); },
      theirEncode() { for (const text of texts) use(mutf8.encode(text)); },
      copy() { for (const text of texts) use(lowBytes(text)); },
    },
    { rounds: 15 },
  );
  const row = (label, job, theirs, target) => [
    label,
    ...[job, theirs].map((name) => Math.round(times[name] / texts.length)),
    ratio(times[theirs] / times[job], `${label} of short strings`, target),
    target ? `${target}×` : '',
  ];
  table(
    `${texts.length} constant-pool entries of the JDK, ${(pool.length / texts.length).toFixed(1)} bytes on average`,
    [
      ['job', 'ns', 'mutf-8, ns', 'ratio', 'target'],
      row('decode', 'decode', 'theirDecode', 2),
      row("Node's Latin-1 slice, with no check", 'slice', 'theirDecode'),
      row('encode', 'encode', 'theirEncode', 1.5),
      row('copying low bytes, with no check', 'copy', 'theirEncode'),
    ],
  );
}

/** The least that any encoder which returns a new array must do. */
function lowBytes(text) {
  const { length } = text;
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = String.prototype.charCodeAt.call(text, i);
  return bytes;
}
