// Runs on hosts that allow an array of over 4 GiB. Their own routines keep some lengths and offsets in 32 bits.
// Only a few pages of the array are ever touched.

import { decode, encodeInto, isValid } from 'cesu8str';
import { DataInput } from 'cesu8str/data';
import { fromCString, writeCString } from 'cesu8str/jni';

const ROUNDS = 30_000;

export default function run({ size, samples }) {
  const memory = new Uint8Array(size);
  const failures = new Set();
  const holds = (bytes, offset) => bytes.every((byte, i) => memory[offset + i] === byte);
  for (const { name, text, cString, record } of samples) {
    const check = (call, isRight) => isRight || failures.add(`${call} of ${name}`);
    const bytes = cString.slice(0, -1);
    for (let round = 0; round < ROUNDS; round++) {
      memory.fill(1, 0, cString.length);
      check('encodeInto', encodeInto(text, memory, 'mutf-8').written === bytes.length && holds(bytes, 0));
      for (const offset of [0, 100, 2 ** 31, size - 2048]) {
        memory.fill(1, offset, offset + cString.length);
        check(`writeCString at ${offset}`, writeCString(text, memory, offset) === cString.length);
        check(`the bytes at ${offset}`, holds(cString, offset));
      }
      const end = memory.subarray(size - 2048);
      check('fromCString', fromCString(end) === text);
      check('isValid', isValid(end.subarray(0, bytes.length), 'mutf-8'));
      check('decode', decode(end.subarray(0, bytes.length), 'mutf-8') === text);
      end.set(record);
      const input = new DataInput(memory);
      input.offset = size - 2048;
      check('readUTF', input.readUTF() === text);
    }
  }
  return [...failures];
}
