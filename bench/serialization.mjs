import { fileURLToPath } from 'node:url';
import { labelOf, measureOn } from './hosts.mjs';
import { folder, java } from './java.mjs';
import { expect, growth, ratio, table } from './report.mjs';

const SMALL = [
  ['a list of five records', 4],
  ['a map of seven values', 4],
  ['one short string', 1],
];

export async function run({ host: hosts = ['Node', 'Node 26'] }) {
  java('LargeStreams', folder);
  const input = { folder, project: fileURLToPath(import.meta.url) };
  const columns = [];
  for (const host of hosts) {
    const label = labelOf(host);
    const small = await measureOn(host, 'reading', input);
    const records = await measureOn(host, 'reading', { ...input, isLarge: true });
    const { logs, resident, objects } = await measureOn(host, 'log', input);
    const compared = (name, { size, ours, theirs }, target) => [
      `${name}, ${size.toLocaleString('en')} bytes / java-deserialization`,
      `${ratio(theirs / ours, `${name} on ${label}`, target)} (${(ours / 1000).toFixed(1)} µs)`,
    ];
    columns.push([
      ...SMALL.map(([name, target], i) => compared(name, small[i], target)),
      compared('20,000 records', records, host === 'Node' ? 8 : 0),
      [
        'the bound: JSON.parse of the same values / java-deserialization',
        ratio(records.theirs / records.native),
      ],
      ['200,000 records / 20,000', growth(records.tenfold / records.ours, `deserialize on ${label}`)],
      ...[
        ['five', small[0].ours / small[0].plain],
        ['20,000', records.ours / records.plain],
        ['200,000', records.tenfold / records.tenfoldPlain],
      ].map(([count, times]) => [
        `toPlain / deserialize, ${count} records`,
        ratio(times, `toPlain of ${count} records on ${label}`, 1),
      ]),
      ['readObjects, a 1 GB log: MB/s', Math.round(1e6 / logs[1])],
      [
        'the same: peak resident MB',
        expect(resident < 150, Math.round(resident), `memory for a log on ${label}`),
      ],
      ['1 GB / 100 MB', growth(logs[1] / logs[0], `a log on ${label}`)],
      [
        'one list in chunks of 64 bytes, 200,000 records / 20,000',
        growth(objects[1] / objects[0], `small chunks on ${label}`),
      ],
    ]);
  }
  table('Reading object streams', [
    ['job', ...hosts.map(labelOf)],
    ...columns[0].map(([job], row) => [job, ...columns.map((column) => column[row][1])]),
  ]);
}
