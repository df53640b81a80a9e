// Runs on any host that has node:fs: a search of every string of some classes, borrowed and decoded.

import { readFileSync } from 'node:fs';
import { readConstantPool } from 'cesu8str/classfile';
import { time } from '../timing.mjs';

export default function measure(paths) {
  const classes = paths.map((path) => {
    const bytes = readFileSync(path);
    const indices = [...readConstantPool(bytes)]
      .filter(({ kind }) => kind === 'Utf8')
      .map(({ index }) => index);
    return { bytes, indices };
  });
  // prettier-ignore
  const jobs = {
    str() { let found = 0; for (const { bytes, indices } of classes) { const pool = readConstantPool(bytes); for (const i of indices) if (pool.str(i).includes('Stream')) found++; } return found; },
    utf8() { let found = 0; for (const { bytes, indices } of classes) { const pool = readConstantPool(bytes); for (const i of indices) if (pool.utf8(i).includes('Stream')) found++; } return found; },
    strings() { let found = 0; for (const { bytes } of classes) for (const text of readConstantPool(bytes).strings()) if (text.includes('Stream')) found++; return found; },
  };
  if (jobs.str() !== jobs.utf8() || jobs.str() !== jobs.strings()) throw new Error('a wrong result');
  return time(jobs, { rounds: 9, milliseconds: 100, settleFor: 0 });
}
