import { join } from 'node:path';
import { labelOf, measureOn } from './hosts.mjs';
import { folder, java } from './java.mjs';
import { expect, ratio, table } from './report.mjs';

async function* rowsOf(host) {
  const paths = ['small-records', 'records-20000'].map((name) => join(folder, `${name}.ser`));
  const jdk = java('WriteBench', ...paths).split('\n');
  for (const [i, [count, target]] of [
    ['5', 0.6],
    ['20,000', 0.35],
  ].entries()) {
    const times = { ...(await measureOn(host, 'writing', paths[i])), jdk: Number(jdk[i]) };
    const row = (label, ours, theirs, least) => [
      `${count} records: ${label}`,
      `${ratio(times[theirs] / times[ours], `${count} records: ${label} on ${labelOf(host)}`, least)} (${Number((times[ours] / 1000).toPrecision(3))} µs)`,
    ];
    yield row('serialize / v8.serialize', 'serialize', 'v8', target);
    yield row('a Map of the handles alone / v8.serialize', 'handles', 'v8');
    yield row("serialize / the JDK's ObjectOutputStream", 'serialize', 'jdk');
    yield row('toJson / JSON.stringify', 'toJson', 'stringify', i > 0 ? 0.2 : 0);
    yield row('open, change and write a document / deserialize', 'edit', 'deserialize', 0.2);
    yield row('the same, adding a plain object / deserialize', 'add', 'deserialize', i > 0 ? 0.2 : 0);
    yield row(
      'open, and copy an edited record 200 times / deserialize',
      'copy',
      'deserialize',
      i > 0 ? 0.1 : 0,
    );
  }
  const held = await measureOn(host, 'messages', 1e6);
  const shown = `${held[0].toFixed(1)}, ${held[9].toFixed(1)}`;
  yield [
    'MB held after 100,000 and 1,000,000 messages',
    expect(held[9] < held[0] + 1, shown, `memory for messages on ${labelOf(host)}`),
  ];
}

export async function run({ host: hosts = ['Node', 'Node 24'] }) {
  java('LargeStreams', folder);
  const rows = new Map();
  for (const host of hosts) {
    for await (const [label, cell] of rowsOf(host)) rows.set(label, [...(rows.get(label) ?? [label]), cell]);
  }
  table('Writing object streams: times as fast', [['job', ...hosts.map(labelOf)], ...rows.values()]);
}
