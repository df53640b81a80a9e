import assert from 'node:assert/strict';
import { readConstantPool, readSourceStrings, rewriteSourceStrings } from 'cesu8str/classfile';
import { JavaClassFileReader } from 'java-class-tools';
import { jdkClasses } from './java.mjs';
import { ratio, table } from './report.mjs';
import { mutf8 } from './rivals.mjs';
import { time, use } from './timing.mjs';

/** The size of an entry by its tag, apart from Utf8. */
const SIZES = [0, 0, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3];

/** The least that could be done: no checks, and wrong for NUL and surrogates. */
function bareWalk(bytes) {
  const strings = [];
  for (let index = 1, at = 10, count = (bytes[8] << 8) | bytes[9]; index < count; index++) {
    const tag = bytes[at];
    if (tag === 1) {
      strings.push(bytes.toString('utf8', at + 3, (at += 3 + ((bytes[at + 1] << 8) | bytes[at + 2]))));
    } else at += SIZES[tag];
    if (tag === 5 || tag === 6) index++;
  }
  return strings;
}

function withTools(bytes) {
  const { constant_pool: pool } = new JavaClassFileReader().read(bytes);
  return pool.filter((entry) => entry?.tag === 1).map((entry) => mutf8.decode(Uint8Array.from(entry.bytes)));
}

const ours = (bytes) => readConstantPool(bytes).strings();

function sourceStrings(classes) {
  const over = (job) => () => classes.forEach((bytes) => use(job(bytes)));
  const secure = (text) => text.replace('http://', 'https://');
  const times = time(
    {
      read: over(readSourceStrings),
      rewrite: over((bytes) => rewriteSourceStrings(bytes, secure)),
      tools: over((bytes) => new JavaClassFileReader().read(bytes)),
    },
    { rounds: 9, milliseconds: 200, settleFor: 0 },
  );
  const row = (name, job, target) => [
    name,
    Math.round(times[job] / 1000 / classes.length),
    ratio(times.tools / times[job], name, target),
  ];
  table('The source strings of the same classes', [
    ['job', 'µs a class', 'times as fast as parsing with java-class-tools'],
    row('readSourceStrings', 'read', 2.5),
    row('rewriteSourceStrings, of http to https', 'rewrite'),
  ]);
}

export function run() {
  const classes = jdkClasses();
  let count = 0;
  for (const bytes of classes) {
    const strings = ours(bytes);
    assert.deepEqual(strings, withTools(bytes));
    assert(bareWalk(bytes).every((text, i) => text === strings[i] || text.includes('\ufffd')));
    count += strings.length;
  }
  const over = (read) => () => classes.forEach((bytes) => use(read(bytes)));
  const times = time(
    { ours: over(ours), bare: over(bareWalk), tools: over(withTools) },
    { rounds: 9, milliseconds: 200, settleFor: 0 },
  );
  const row = (name, job, target) => [
    name,
    Math.round(times[job] / count),
    target ? ratio(times[job] / times.ours, name, target) : '',
    target ? `${target}×` : '',
  ];
  table(`All ${count} strings of ${classes.length} JDK classes`, [
    ['reader', 'ns a string', 'we are faster by', 'target'],
    row('readConstantPool(bytes).strings()', 'ours'),
    row("a bare walk with toString('utf8')", 'bare', 1.5),
    row('java-class-tools (parses the whole class) and mutf-8', 'tools', 12),
  ]);
  sourceStrings(classes);
}
