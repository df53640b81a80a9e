// Status 0 from `edit --lines` means that every stream in the input was handled.

import { deflateSync, gzipSync } from 'node:zlib';
import { defineClass, parseObjectStream, serialize } from '../../src/serialization';
import { cli } from '../support/cli';
import { joined } from '../support/data';

const bytesOf = (value) => Buffer.from(serialize(value));
const hex = (value) => bytesOf(value).toString('hex');
const base64 = (value) => bytesOf(value).toString('base64');
const edit = (input, ...args) => cli(['edit', '--lines', ...args], input);
const dump = (input) => cli(['dump', '--lines'], input);
const classOf = (name, fields = {}) => defineClass({ name, serialVersionUID: 1, fields });

const LONG = Array.from({ length: 60 }, (_, i) => `${i * i}`).join();
const wrapped = (bytes) => bytes.toString('base64').replace(/.{76}(?!$)/g, '$&\n');

test.each([
  [`(0x${hex('a')},0x${hex('b')},1),`, /more than one stream; take one serialized column/],
  [`1\t${hex('a')}\t${hex('b')}`, /more than one stream; take one serialized column/],
  [
    `{"id":1,"data":"${gzipSync(bytesOf('a')).toString('base64')}"}`,
    /not a column of its own, as in SQL or JSON/,
  ],
  [
    `{"id":1,"data":"${deflateSync(bytesOf('a')).toString('hex')}"}`,
    /not a column of its own, as in SQL or JSON/,
  ],
  [`{"id":1,"data":"${hex('a')}"}`, /not a column of its own, as in SQL or JSON/],
  [`INSERT INTO t VALUES(1,X'${hex('a')}');`, /other text follows its stream/],
  [`1|${wrapped(bytesOf(LONG))}`, /wrapped over several lines/],
  [`1|${wrapped(gzipSync(bytesOf(LONG)))}`, /wrapped over several lines/],
  [
    `1|${wrapped(Buffer.from(joined(bytesOf('x'.repeat(50)), bytesOf('more').subarray(4))))}`,
    /wrapped over several lines/,
  ],
])('form %# is an error that names an export, and is not called damaged', (line, message) => {
  const { status, err } = edit(`${line}\n`, '--set', '/0=z');
  expect([status, err]).toEqual([1, expect.stringMatching(message)]);
  expect(err).toContain('select id, hex(data)');
  expect(err).not.toMatch(/damaged|redis-cli|a comma/);
});

test.each([
  ['Korean text, whose UTF-8 has AC ED', '구해'],
  ['gzip of something else', gzipSync('{"a":1}').toString('base64')],
  ['a hash', `789c${'0123456789abcdef'.repeat(3)}1f8b08`],
])('%s is no stream', (_name, other) => {
  expect(edit(`${other},${hex('a')}\n${other},\n`, '--set', '/0=b')).toMatchObject({
    status: 0,
    out: `${other},${hex('b')}\n${other},\n`,
  });
});

test('the last line counts the rows, and lines with no stream at all are a failure', () => {
  expect(edit(`id\n${hex('a')}\n${hex('b')}\n`, '--set', '/0=b').err).toBe(
    'cesu8str: (standard input): 1 row changed, 1 unchanged, 1 line held no stream (line 1)\n',
  );
  expect(edit('(nil)\n', '--set', '/0=b')).toMatchObject({
    status: 1,
    err: expect.stringContaining('no line holds a stream'),
  });
  expect(edit('', '--set', '/0=b').status).toBe(0);
});

test('a name that is given to another class means that class in every row', () => {
  const rows = ['app.Job', 'app.JobV2'].map((name) => `${hex(classOf(name).create())}\n`).join('');
  const classesAfter = (args) =>
    edit(rows, ...args.split(' '))
      .out.trim()
      .split('\n')
      .map((line) => parseObjectStream(Buffer.from(line, 'hex'))[0].descriptor)
      .map(({ name, serialVersionUID }) => `${name} ${serialVersionUID}`);
  expect(classesAfter('--rename app.Job=app.Legacy --rename app.JobV2=app.Job --uid app.Job=2')).toEqual([
    'app.Legacy 1',
    'app.Job 2',
  ]);
  expect(classesAfter('--rename app.Job=app.Legacy --uid app.Job=2')).toEqual([
    'app.Legacy 2',
    'app.JobV2 1',
  ]);
});

describe('an old name that is still in the output', () => {
  const job = classOf('app.Job').create();
  const nested = [job, bytesOf(job)];
  const warningsOf = (values, renaming) =>
    edit(values.map((value) => `${hex(value)}\n`).join(''), '--rename', renaming).err.match(/warning.*/g) ??
    [];

  test('gets one warning, with the first line and the count', () => {
    expect(
      warningsOf([job, nested, [bytesOf(job)], 'app/Job', '(Lapp/Job$Inner;)V'], 'app.Job=app.JobV2'),
    ).toEqual([
      expect.stringContaining(
        'in 4 lines (the first is line 2), the old name "app.Job" is still in the output',
      ),
    ]);
    expect(warningsOf([nested], 'app.=now.')).toHaveLength(1);
    expect(cli(['edit', '--rename', 'app.Job=now.Job'], hex(nested))).toMatchObject({
      status: 0,
      err: expect.stringContaining('the old name "app.Job"'),
    });
  });

  test('is not taken for a part of another name', () => {
    const others = [
      job,
      classOf('app.JobRunner').create(),
      'app.JobRunner',
      'my.app.Job',
      bytesOf('app.JobV2'),
    ];
    expect(warningsOf([others], 'app.Job=app.JobV2')).toEqual([]);
    expect(warningsOf([[job, 'app.old.Job']], 'app.=app.old.')).toEqual([]);
  });
});

describe.each([[['--lines']], [[]]])('the alphabet of Base64 with %j', (mode) => {
  const [standard, url] = ['base64', 'base64url'].map((name) =>
    bytesOf('who???').toString(name).replace(/=+$/, ''),
  );
  const written = (input, ...args) => {
    const { out, err } = cli(['edit', ...mode, '--set', '/0=who???', ...args], `${input}\n`);
    return [out.replace(/=*\n$/, ''), err.match(/warning.*--base64/g)?.length ?? 0];
  };

  test('is standard with a warning if the input shows none', () => {
    expect(standard).not.toBe(url);
    expect(written(base64('hello'))).toEqual([standard, 1]);
  });

  test("is the input's, or the one that is asked for", () => {
    expect(written(bytesOf('why???').toString('base64url'))).toEqual([url, 0]);
    expect(written(base64('why???'))).toEqual([standard, 0]);
    expect(written(base64('hello'), '--base64', 'url')).toEqual([url, 0]);
    expect(written(base64('hello'), '--base64', 'standard')).toEqual([standard, 0]);
    expect(cli(['edit', ...mode, '--base64', 'other'], base64('a')).status).toBe(2);
  });
});

test('a row that is unchanged shows the alphabet for those after it', () => {
  const url = bytesOf('who???').toString('base64url');
  expect(edit(`${url}\n${base64('hello')}\n`, '--set', '/0=who???').out).toBe(`${url}\n${url}\n`);
});

test('a row of CSV that began on an earlier line has no key', () => {
  const { out } = dump(`1,"first\nsecond",${hex('a')}\n2,"whole",${hex('a')}\n3\t"stray\n4\t${hex('a')}\n`);
  expect(out.match(/(?<="key": ).*(?=, "items)/g)).toEqual(['null', '"2,whole"', '"4"']);
});

test('block data takes no JSON number', () => {
  expect(cli(['edit', '--set', '/0:=5'], 'aced0005770101')).toMatchObject({
    status: 1,
    err: expect.stringContaining('hexadecimal digits'),
  });
});
