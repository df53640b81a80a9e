import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gunzipSync, gzipSync, inflateSync } from 'node:zlib';
import { deserialize, JavaValue, serialize } from '../../src/serialization';
import { stream, string } from '../support/builders';
import { cli } from '../support/cli';
import { folderIn, joined, SAMPLES, scratchFolder } from '../support/data';

const scratch = scratchFolder();
const as = (name, value) => new JavaValue(`java.${name}`, value);
const edit = (input, ...args) =>
  cli(
    ['edit', ...args.flatMap((arg) => (arg.startsWith('/') ? ['--set', arg] : arg.split(/(?<=^--\S+) /)))],
    input,
  );

function exact(input, ...args) {
  const { status, err, bytes } = edit(input, '--unchecked allow', ...args);
  expect([status, err]).toEqual([0, '']);
  return deserialize(bytes, { exact: true })[0];
}

test('text and JSON are read as the class that each place has, with every digit', () => {
  const { fields } = exact(
    SAMPLES.order,
    ...[
      '/0/total:=24.400',
      '/0/id:=9007199254740995',
      '/0/extra=3',
      '/0/visits=4',
      '/0/state=PAID',
      '/0/placed=2020-01-01T01:00+01:00',
    ],
    ...[
      '/0/token=00ff',
      '/0/codes/0=7',
      '--add /0/codes/-=8',
      '--add /0/coupons/0=A=B',
      '--remove /0/lines/0',
      '/0/lines/0/count=3',
    ],
    ...[
      '--add /0/lines/-:={"product":"pie","count":4,"notes":["hot"]}',
      '/0/stock:={"00000000-0000-0000-0000-000000000002":1e3}',
    ],
  );
  expect({
    ...fields,
    lines: fields.lines.map((line) => [line.className, line.fields.count]),
    coupons: fields.coupons.contents,
    state: fields.state.name,
  }).toMatchObject({
    total: as('math.BigDecimal', '24.400'),
    tax: as('math.BigDecimal', '0'),
    id: 9007199254740995n,
    extra: as('lang.Double', 3),
    visits: 4n,
    state: 'PAID',
    placed: new Date('2020-01-01'),
    token: Int8Array.of(0, -1),
    codes: Int32Array.of(7, 2, 8),
    coupons: ['A=B', 'WELCOME'],
    lines: [
      ['Samples$Line', 3],
      ['Samples$Line', 4],
    ],
    stock: as('util.HashMap', new Map([[as('util.UUID', '00000000-0000-0000-0000-000000000002'), 1000n]])),
  });
});

test('a value with no class to follow keeps its digits too', () => {
  expect(
    exact(serialize(null), '/0:=[1,1.0,4294967296,0.1000000000000000000001,{"__proto__":null,"2":true}]'),
  ).toStrictEqual([
    1,
    as('lang.Double', 1),
    4294967296n,
    as('math.BigDecimal', '0.1000000000000000000001'),
    new Map([
      ['__proto__', null],
      ['2', true],
    ]),
  ]);
});

test('keys with escapes, sets, pairs, contents and shared values are reached as dump prints them', () => {
  const long = Array(40).fill(0);
  const input = serialize([{ 'a/b=~': 1 }, new Set(['x']), new Map([[null, 1n]]), long, long]);
  expect(
    exact(input, '/0/0/a~1b\\=~0=2', '/0/1/0=y', '/0/2/0/1=5', '--add /0/2/-:=["k",6]', '/0/3/$list/39=1'),
  ).toEqual([
    new Map([['a/b=~', 2]]),
    new Set(['y']),
    new Map([
      [null, 5n],
      ['k', 6n],
    ]),
    long.with(39, 1),
    long.with(39, 1),
  ]);
  expect(exact(SAMPLES.job, '/0/dirty=true', '/0/$contents:={"retries":1}').contents).toStrictEqual(
    new Map([['retries', as('lang.Short', 1)]]),
  );
});

test('all edits are made in one document, which remembers each class', () => {
  const shop = (...args) => exact(SAMPLES.shop, ...args, '--unchecked refuse').fields;
  expect(shop('--remove /0/visits/0', '--add /0/visits/-=5').visits).toEqual([5n]);
  expect(shop('/0/visits:=[]', '--add /0/visits/-=5').visits).toEqual([5n]);
  expect(
    shop('/0/goods:=[{"sku":"a","sizes":null}]', '/0/goods/0/sizes:=[]', '--add /0/goods/0/sizes/-=8')
      .goods[0].fields.sizes,
  ).toStrictEqual([as('lang.Float', 8)]);
  expect([...shop('--add /0/totals/01=7').totals.value]).toStrictEqual([[1n, as('lang.Short', 7)]]);
  expect(exact(SAMPLES.twins, '--remove /0/0', '--add /0/-:=null', '/0/0=2')).toStrictEqual([
    as('lang.Double', 2),
    'a',
    null,
  ]);
});

test('a later pointer finds a sorted set in its order', () => {
  expect([
    ...exact(serialize(as('util.TreeSet', ['b', 'c'])), '--add /0/-=a', '--remove /0/1').value,
  ]).toEqual(['a', 'c']);
});

test('--as states the class of the value before it', () => {
  const { coupons, session } = exact(
    SAMPLES.shop,
    ...['--add /0/coupons/-=00000000-0000-0000-0000-000000000001', '--as java.util.UUID'],
    ...['--add /0/session/a=PAID', '--as enum:Samples$State', '--add /0/session/b:=[1,2]', '--as short[]'],
    ...['--add /0/session/c:={"sku":"x","sizes":[1]}', '--as Samples$Good', '--unchecked refuse'],
  ).fields;
  const [, a, b, c] = session.value.values();
  expect([coupons[0].className, a.name, b, c.fields.sizes]).toStrictEqual([
    'java.util.UUID',
    'PAID',
    Int16Array.of(1, 2),
    [as('lang.Float', 1)],
  ]);
  expect(edit(SAMPLES.shop, '--remove /0/visits/0', '--as java.lang.Long')).toMatchObject({
    status: 2,
    err: expect.stringContaining('after a --set'),
  });
});

test('an unchecked edit is a warning, or with --unchecked refuse a failure', () => {
  const message = /"\/0\/coupons\/-".*no other value here.*Guessed java.lang.String.*--as java.lang.String/;
  const [warned, refused] = [[], ['--unchecked refuse']].map((args) =>
    edit(SAMPLES.shop, '--add /0/coupons/-=a', ...args),
  );
  expect([warned.status, deserialize(warned.bytes)[0].fields.coupons, warned.err]).toEqual([
    0,
    ['a'],
    expect.stringMatching(message),
  ]);
  expect(refused).toMatchObject({ status: 1, out: '', err: expect.stringMatching(message) });
});

const [BEFORE, AFTER] = ['a', 'b'].map((text) => Buffer.from(stream(string(text))));

test.each([
  ['gzip', gzipSync(BEFORE), [], (out) => gunzipSync(out)],
  [
    'hexadecimal of zlib',
    deflateSync(BEFORE).toString('hex'),
    [],
    (out) => inflateSync(Buffer.from(`${out}`.trim(), 'hex')),
  ],
  ["Python's Base64", `b'${BEFORE.toString('base64')}'\n`, [], (out) => Buffer.from(`${out}`, 'base64')],
  ['a list', `[${BEFORE.join()}]`, [], (out) => Buffer.from(`${out}`.trim(), 'hex')],
  ['binary with a line end', joined(BEFORE, '\n'), [], (out) => out],
  [
    'binary after other bytes',
    joined([1, 2], BEFORE),
    ['--offset 2'],
    (out) => (out[1] === 2 ? out.subarray(2) : out),
  ],
  [
    'Base64 after a key',
    `user_42\t${BEFORE.toString('base64')}`,
    ['--offset 8'],
    (out) => Buffer.from(`${out}`.split('user_42\t')[1], 'base64'),
  ],
])('the output of %s has its form', (_name, input, args, unwrap) => {
  expect(unwrap(Buffer.from(edit(input, '/0=b', ...args).bytes))).toEqual(AFTER);
});

test.each([
  [
    '/0/totl=1',
    1,
    /"\/0\/totl": there is no "totl" in "\/0", which is a "Samples\$Order", whose fields are "id"/,
  ],
  ['/0/lines/2/count=1', 1, /no "2" in "\/0\/lines", which is a list of 2/],
  ['/0/stock/x=1', 1, /a map with the keys.*--add/],
  ['/0/total=ten', 1, /"\/0\/total", which is "0" \(java.math.BigDecimal\): .*such as "19.90"/],
  ['/0/lines/0/count=40000', 1, /which is 2 \(short\): .*32767/],
  ['/0/id=1.5', 1, /takes an integer/],
  ['/0/codes/0=4294967296', 1, /2147483647/],
  ['/0/placed=2020-01-01', 1, /with a zone/],
  ['/0/lines=a', 1, /give JSON with :=/],
  ['/0/lines/0:={"count":1}', 1, /needs its field "notes" too/],
  ['--add /0/lines/0/notes/-=a', 1, /give a whole new one, with --set/],
  ['--add /0/id=1', 1, /use --set/],
  ['--remove /0/total', 1, /:=null/],
  ['--rename a.B=c.D', 1, /no such class/],
  ['--rename Samples$Line=Samples$Order', 1, /would both be/],
  ['--uid Samples$Line=x', 2, /CLASS=NUMBER/],
  ['--uid Samples$Line=9223372036854775808', 2, /64 bits/],
  ['--rename a.=b', 2, /dot at its end/],
  ['--unchecked never', 2, /warn, refuse, allow/],
  ['--set total=1', 2, /no JSON Pointer/],
  ['/0/total', 2, /POINTER=TEXT/],
  ['/0/total:=ten', 2, /not JSON.*leave out the colon/],
])('after a good edit, %s writes nothing', (bad, status, message) => {
  const folder = folderIn(scratch, { out: 'old' });
  const result = edit(SAMPLES.order, '/0/tax=1', bad, `--output=${join(folder, 'out')}`);
  expect([result.status, result.out, readFileSync(join(folder, 'out'), 'utf8'), result.err]).toEqual([
    status,
    '',
    'old',
    expect.stringMatching(message),
  ]);
});

test('a key that is removed and added again is not bound to the class that it had', () => {
  const { status, err, bytes } = edit(serialize({ n: 1n }), '--remove /0/n', '--add /0/n:=1.5');
  expect([status, err]).toEqual([0, expect.stringContaining('Guessed java.lang.Double (unchecked)')]);
  expect(deserialize(bytes)).toEqual([new Map([['n', 1.5]])]);
});

test('a doubtful edit is a warning, and with --unchecked strict a failure', () => {
  const add = (policy) => edit(serialize({ a: [1n], b: [] }), '--add /0/b/-=2', `--unchecked ${policy}`);
  const err = expect.stringContaining(
    'Guessed java.lang.Long (doubtful). To state the class, put --as java.lang.Long',
  );
  expect([add('refuse'), add('strict')]).toMatchObject([
    { status: 0, err },
    { status: 1, err },
  ]);
});
