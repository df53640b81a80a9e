import { readConstantPool } from 'cesu8str/classfile';
import { labelOf, measureOn } from './hosts.mjs';
import { jdkClasses } from './java.mjs';
import { ratio, table } from './report.mjs';

/** A label, our job, the job that it is compared with, and the target. */
const COMPARISONS = [
  ['readUTF / Buffer.toString', 'readUTF', 'bufferToString', 1.5],
  ['writeUTF / Buffer.write', 'writeUTF', 'bufferWrite', 0.8],
  ['encodeInto / TextEncoder.encodeInto', 'encodeInto', 'nativeEncodeInto', 0.8],
  ['writeCString / TextEncoder.encodeInto', 'writeCString', 'nativeEncodeInto', 0.8],
  ['decode / TextDecoder', 'decode', 'nativeDecode'],
  ['encode / TextEncoder', 'encode', 'nativeEncode'],
  ['lossy decode of 33 kB, one bad byte / none', 'damaged', 'clean', 0.5],
  ...['latin 200', 'latin 2000', 'cyrillic 200', 'cyrillic 2000'].map((name) => [
    `encodeInto / TextEncoder.encodeInto, ${name}`,
    name,
    `native ${name}`,
    { 'Node 26': 0.6 },
  ]),
];

export async function run({ host: hosts = ['Node', 'Node 24', 'Node 26'] }) {
  const all = jdkClasses().flatMap((bytes) => readConstantPool(bytes).strings());
  const texts = all.filter((_, i) => i % 10 === 0);
  const results = [];
  for (const host of hosts) results.push(await measureOn(host, 'calls', texts));
  const mean = (texts.join('').length / texts.length).toFixed(1);
  table(
    `${texts.length} constant-pool entries of the JDK, of ${mean} characters on average: times as fast (ns a call)`,
    [
      ['comparison', ...hosts.map(labelOf)],
      ...COMPARISONS.map(([label, ours, theirs, target]) => [
        label,
        ...results.map(
          (times, i) =>
            `${ratio(times[theirs] / times[ours], `${label} on ${labelOf(hosts[i])}`, typeof target === 'object' ? target[hosts[i]] : target)} (${Math.round(times[ours])})`,
        ),
      ]),
    ],
  );
}
