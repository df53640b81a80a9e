// Whether a Cesu8Str is faster to use than the string that it spares, and how fast one is made where it must allocate.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Cesu8Str } from 'cesu8str';
import { labelOf, measureOn } from './hosts.mjs';
import { jdkClassPaths } from './java.mjs';
import { ratio, speed, table } from './report.mjs';
import { CHARACTERS, generate } from './texts.mjs';
import { time } from './timing.mjs';

const COLUMNS = ['latin', 'cyrillic'].flatMap((script) =>
  [20, 200, 20_000].map((length) => [script, length]),
);

async function methodsOn(host) {
  const results = await measureOn(host, 'borrowing', COLUMNS);
  const isHeldToTargets = host.startsWith('Node');
  const row = (job) => [
    job,
    ...results.map((ratios, i) => {
      const target = job.includes('Buffer') ? 0.5 : 1;
      const label = `${job} of ${COLUMNS[i].join(' ')} on ${labelOf(host)}`;
      return job in ratios ? ratio(ratios[job], label, isHeldToTargets ? target : 0) : '';
    }),
  ];
  table(`Cesu8Str on ${labelOf(host)}: times as fast as decoding and using the string`, [
    ['job', ...COLUMNS.map((column) => column.join(' '))],
    ...Object.keys(results.at(-1)).map(row),
  ]);
}

async function poolsOn(hosts) {
  const rows = [];
  for (const host of hosts) {
    const times = await measureOn(host, 'pools', jdkClassPaths());
    const label = `pool.str(i).includes on ${labelOf(host)}`;
    const target = host.startsWith('Node') ? 0.8 : 0;
    rows.push([
      labelOf(host),
      ratio(times.utf8 / times.str, label, target),
      ratio(times.strings / times.str),
    ]);
  }
  table("pool.str(i).includes over the JDK's classes: times as fast as", [
    ['host', 'utf8(i)', 'strings()'],
    ...rows,
  ]);
}

/** `text` with an emoji after each stretch of about `distance` characters. */
function withEmoji(text, distance) {
  let result = '';
  for (let at = 0, i = 0; at < text.length; i++) {
    const end = at + Math.round(distance * (0.5 + ((i * 0.618) % 1)));
    result += `${text.slice(at, end)}😀`;
    at = end;
  }
  return result;
}

function allocating(baseline) {
  const before = baseline && createRequire(import.meta.url)(resolve(baseline, 'dist/cjs/index.js')).Cesu8Str;
  const texts = [
    ...[30, 60].flatMap((distance) =>
      ['latin', 'cyrillic'].map((script) => [
        `${script}, an emoji in ${distance}`,
        withEmoji(generate(script, CHARACTERS), distance),
        1.5,
      ]),
    ),
    ['emoji', generate('emoji', CHARACTERS), 0.9],
  ];
  const rows = texts.map(([name, text, target]) => {
    const utf8 = new TextEncoder().encode(text);
    assert.equal(Cesu8Str.fromUtf8(utf8, 'mutf-8').toString(), text);
    const jobs = { now: () => Cesu8Str.fromUtf8(utf8, 'mutf-8') };
    if (before) jobs.before = () => before.fromUtf8(utf8, 'mutf-8');
    const times = time(jobs, { rounds: 21, milliseconds: 15, settleFor: 0 });
    return [
      name,
      speed(utf8.length, times.now),
      before ? ratio(times.before / times.now, `fromUtf8 of ${name}`, target) : '',
    ];
  });
  table('Cesu8Str.fromUtf8 where it must convert', [['text', 'MB/s', 'times the baseline'], ...rows]);
}

export async function run({ baseline, host: hosts = ['Node', 'Node 26', 'Bun', 'Deno', 'Chromium'] }) {
  for (const host of hosts) await methodsOn(host);
  await poolsOn(hosts.filter((host) => !['Chromium', 'Firefox'].includes(host)));
  allocating(baseline);
}
