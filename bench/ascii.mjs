import { labelOf, measureOn } from './hosts.mjs';
import { ratio, table } from './report.mjs';

/** Our job, the job that it is compared with, and the target for ASCII on Node 20 and 24. */
const COMPARISONS = [
  ['encodeInto', 'TextEncoder.encodeInto', 0.7],
  ['writeCString', 'TextEncoder.encodeInto'],
  ['encodedLength', 'Buffer.byteLength', 0.4],
  ['encode', 'TextEncoder.encode'],
  ['writeUTF', 'TextEncoder.encode'],
];

const PLACES = { 0: 'start', 0.5: 'middle', 1: 'end' };
const CASES = [
  ...[200, 600, 2000, 6000, 20_000].map((length) => [length]),
  ...['é', '€'].flatMap((other) => [0, 0.5, 1].map((share) => [2000, other, share])),
];

export async function run({ host: hosts = ['Node', 'Node 24', 'Node 26'] }) {
  for (const host of hosts) {
    const results = await measureOn(host, 'ascii', CASES);
    table(`ASCII on ${labelOf(host)}: times as fast (ns a call)`, [
      ['characters', ...COMPARISONS.map(([ours, theirs]) => `${ours} / ${theirs}`)],
      ...CASES.map(([length, other, share], i) => [
        other ? `${length}, ${other} at the ${PLACES[share]}` : length,
        ...COMPARISONS.map(([ours, theirs, target]) => {
          const label = `${ours} of ${length} ASCII characters on ${labelOf(host)}`;
          const shown = ratio(
            results[i][theirs] / results[i][ours],
            label,
            other || host === 'Node 26' ? 0 : target,
          );
          return `${shown} (${Math.round(results[i][ours])})`;
        }),
      ]),
    ]);
  }
}
