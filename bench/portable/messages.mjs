// Runs on Node: messages with resets go from an ObjectOutput to an AsyncObjectInput. It gives the heap after each tenth.

import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AsyncObjectInput, ObjectOutput } from 'cesu8str/serialization';

export default async function measure(count) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const output = new ObjectOutput();
  function* messages() {
    for (let i = 0; i < count; i++) {
      yield output
        .writeInt(i)
        .writeObject([`message ${i}`])
        .reset()
        .take();
    }
  }
  const input = new AsyncObjectInput(messages());
  const held = [];
  for (let i = 0; i < count; i++) {
    assert.equal(await input.readInt(), i);
    assert.equal((await input.readObject())[0], `message ${i}`);
    if ((i + 1) % (count / 10) > 0) continue;
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    held.push((heapUsed + arrayBuffers) / 1e6);
  }
  return held;
}
