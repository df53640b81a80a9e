// Stored rows through --lines, beside the library in a loop; and many edits to one stream, beside one.

import { spawnSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineClass, serialize } from 'cesu8str/serialization';
import { Random } from '../test/fuzz/random.cjs';
import { folder, java } from './java.mjs';
import { realTexts } from './real-texts.mjs';
import { expect, table } from './report.mjs';
import { median } from './timing.mjs';

const [ROWS, ROUNDS] = [100_000, 3];

const Job = defineClass({
  name: 'old.Job',
  serialVersionUID: 1,
  fields: {
    id: 'long',
    name: 'java.lang.String',
    total: 'java.lang.Long',
    tags: 'java.util.List',
    note: 'java.lang.String',
  },
});

/** As PostgreSQL's COPY writes them, with about 500 bytes in each stream. */
function rowsFile(count, columnsAround = (stream) => [stream]) {
  const row = (id) =>
    Job.create({
      id,
      name: `job ${id}`,
      total: id,
      tags: ['a', `b${id}`],
      note: `${id} `.repeat(99).slice(0, 200),
    });
  const path = join(folder, `${count}.tsv`);
  const stream = (id) => `\\\\x${Buffer.from(serialize(row(id))).toString('hex')}`;
  const line = (id) => `${[id, ...columnsAround(stream(id))].join('\t')}\n`;
  writeFileSync(path, Array.from({ length: count }, (_, id) => line(id)).join(''));
  return path;
}

/** A program that reads the same file by lines, and writes what `work` makes of each. */
const loop = (work) => [
  '-e',
  `const { deserialize, extendedConverters, ObjectDocument, toJson } = require('cesu8str/serialization');
  const fs = require('node:fs');
  let text = '';
  require('node:readline').createInterface(fs.createReadStream(process.argv[1])).on('line', (line) => {
    const [key, hex] = line.split('\\t'), bytes = Buffer.from(hex.slice(3), 'hex');
    ${work}
    if (text.length > 65536) fs.writeSync(1, text), (text = '');
  }).on('close', () => fs.writeSync(1, text));`,
];
const edited = (edit) =>
  loop(`const document = new ObjectDocument(bytes); ${edit};
    text += key + '\\t\\\\\\\\x' + Buffer.from(document.toBytes()).toString('hex') + '\\n';`);

const command = (args) => ['dist/cjs/cli/main.js', ...args.split(' ')];
const PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/** A whole process, whose output goes to a file. */
function measure(args, path) {
  const start = performance.now();
  const script = '"$@" > "$0" && cksum < "$0"';
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', script, join(folder, 'out'), process.execPath, '--import', PEAK, ...args, path],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  const time = performance.now() - start;
  // `edit` prints its summary before that.
  const kilobytes = Number(stderr.trimEnd().split('\n').at(-1));
  return { time, sum: stdout, megabytes: Math.round(kilobytes / 1024) };
}

function compare(label, ours, base, path, most, isSame) {
  const pairs = Array.from({ length: ROUNDS }, () => [measure(ours, path), measure(base, path)]);
  if (isSame && pairs[0][0].sum !== pairs[0][1].sum) throw new Error(`${label} gives a wrong result`);
  const times = median(pairs.map(([a, b]) => a.time / b.time));
  const shown = `${times.toFixed(2)}×`;
  return [
    label,
    Math.round(median(pairs.map(([a]) => a.time))),
    expect(times <= most, shown, `${label} takes ${shown} as long, and the target is ${most}×`),
  ];
}

/** What stands beside the stream in a wide row, with the number of rows. */
function wideColumns() {
  const { English, Chinese } = Object.fromEntries(realTexts());
  const prose = (text, bytes) => Buffer.alloc(bytes, text.replace(/\s/g, ' ')).toString();
  const random = new Random(1);
  const integers = () => Array.from({ length: 500 }, () => random.below(100));
  return {
    'five short columns': [
      30_000,
      () => `${randomUUID()}\t2024-12-24 10:00:00\tSENT\t${randomUUID()}\t19.90`,
    ],
    '500 small integers, in braces': [20_000, () => `{${integers()}}`],
    '500 small integers, as columns': [10_000, () => integers().join('\t')],
    '4 kB of English': [20_000, () => prose(English, 4096)],
    '60 kB of English': [2000, () => prose(English, 60_000)],
    '60 kB of Chinese': [2000, () => prose(Chinese, 60_000)],
    'an image of 50 kB in hexadecimal': [1000, () => randomBytes(50_000).toString('hex')],
  };
}

/** With a `baseline`, which is the folder of another build, they are compared with that. */
function wideRows(baseline) {
  const dump = command('dump --lines --plain');
  const times = {};
  const rows = Object.entries(wideColumns()).flatMap(([name, [count, column]]) =>
    ['before', 'after'].map((side) => {
      const path = rowsFile(count, (stream) => (side === 'before' ? [column(), stream] : [stream, column()]));
      const base = baseline ? [join(baseline, dump[0]), ...dump.slice(1)] : dump;
      const label = `${name}, ${side} the stream`;
      const [, milliseconds, asLong] = compare(label, dump, base, path, baseline ? 1.3 : Infinity, true);
      times[name] = milliseconds;
      return [label, count, milliseconds, baseline ? asLong : ''];
    }),
  );
  table('dump --lines of wide rows', [
    ['other columns', 'rows', 'ms', 'times as long as the baseline'],
    ...rows,
  ]);
  const asLong = times['60 kB of Chinese'] / times['60 kB of English'];
  const shown = `${asLong.toFixed(2)}×`;
  console.log(`\nChinese beside English: ${expect(asLong <= 2, shown, `Chinese takes ${shown} as long`)}`);
}

export function run({ baseline }) {
  wideRows(baseline);
  const path = rowsFile(ROWS);
  const JOBS = [
    [
      'dump --lines --plain',
      loop(
        `text += toJson(deserialize(bytes, { converters: extendedConverters }), { plain: true }) + '\\n';`,
      ),
    ],
    ['edit --lines --set /0/total=5', edited('document.items[0].fields.total = 5')],
    ['edit --lines --rename old.Job=now.Job', edited("document.changeClass('old.Job', { name: 'now.Job' })")],
  ];
  java('LargeStreams', folder);
  const sets = (count) =>
    command(`edit ${Array.from({ length: count }, (_, i) => `--set /0/${600 * i}/name=new`).join(' ')}`);
  table('100,000 rows beside the library in a loop, and edits of 20,000 records', [
    ['job', 'ms', 'times as long'],
    ...JOBS.map(([args, base]) => compare(args, command(args), base, path, 2, args.startsWith('edit'))),
    compare('30 edits beside one', sets(30), sets(1), join(folder, 'records-20000.ser'), 1.5),
  ]);
  const [fewer, more] = [path, rowsFile(3 * ROWS)].map(
    (each) => measure(command(JOBS[1][0]), each).megabytes,
  );
  console.log(
    `\nMB resident for 100,000 and 300,000 rows: ${expect(more < 1.2 * fewer, `${fewer}, ${more}`, 'memory grows with the rows')}`,
  );
}
