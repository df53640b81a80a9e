// Stored rows through --lines, beside the library in a loop; and many edits to one stream, beside one.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineClass, serialize } from 'cesu8str/serialization';
import { folder, java } from './java.mjs';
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
function rowsFile(count) {
  const row = (id) =>
    Job.create({
      id,
      name: `job ${id}`,
      total: id,
      tags: ['a', `b${id}`],
      note: `${id} `.repeat(99).slice(0, 200),
    });
  const path = join(folder, `${count}.tsv`);
  writeFileSync(
    path,
    Array.from(
      { length: count },
      (_, id) => `${id}\t\\\\x${Buffer.from(serialize(row(id))).toString('hex')}\n`,
    ).join(''),
  );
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
  return { time: performance.now() - start, sum: stdout, megabytes: Math.round(Number(stderr) / 1024) };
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

export function run() {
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
