// Runs in a process of its own, so that the peak memory is that of one log through readObjects.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { readObjects } from 'cesu8str/serialization';

function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function milliseconds(chunks, expected) {
  const start = performance.now();
  let count = 0;
  for await (const item of readObjects(chunks)) count += Array.isArray(item) ? item.length : 1;
  assert.equal(count, expected);
  return performance.now() - start;
}

export default async function measure({ folder }) {
  const log = readFileSync(`${folder}/log.ser`);
  function* repeated(rounds) {
    yield log.subarray(0, 4);
    for (let round = 0; round < rounds; round++) yield* chunksOf(log.subarray(4), 64 * 1024);
  }
  const rounds = Math.ceil(1e8 / log.length);
  const logs = [
    await milliseconds(repeated(rounds), 1e4 * rounds),
    await milliseconds(repeated(10 * rounds), 1e5 * rounds),
  ];
  const resident = (process.resourceUsage().maxRSS * 1024) / 1e6;
  const objects = [];
  for (const count of [20_000, 200_000]) {
    objects.push(await milliseconds(chunksOf(readFileSync(`${folder}/records-${count}.ser`), 64), count));
  }
  return { logs, resident, objects };
}
