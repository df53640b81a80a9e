import { readConstantPool, readSourceStrings, rewriteSourceStrings } from '../../src/classfile';
import { u16, u32, utf8Entry } from '../support/builders';
import { cli } from '../support/cli';
import { fixture, fixturePath, fromHex, joined, thrownBy } from '../support/data';

const CLIENT = fixture('client/Client.class');
const rows = (bytes, options) =>
  readSourceStrings(bytes, options).map(({ text, role, member }) => [text, role, member]);

// As in fixtures/java/client/Client.java.
const IN_CLIENT = [
  ['http://example.org/', 'literal', 'HOME'],
  ['http://example.org/users/', 'literal', 'address'],
  ['/orders', 'literal', 'address'],
  ['Save', 'case', 'Save'],
  ['Open', 'case', 'Save'],
  ['get', 'literal', expect.stringMatching(/^lambda\$greeting\$/)],
  ['hunter2', 'annotation', null],
];

test('what the programmer wrote is listed, and what the compiler made up is not', () => {
  expect(rows(CLIENT)).toEqual(IN_CLIENT);
  expect(rows(fixture('client/Client$Db.class'))).toEqual([['changeme', 'annotation', 'password']]);
  expect(rows(fixture('client/Client$Action.class'))).toEqual([]);
  expect(rows(fixture('classes/module-info.class'))).toEqual([]);
});

test('an old text is gone, unless a name or a made-up string has it too', () => {
  const changed = rewriteSourceStrings(CLIENT, (text) => `${text.length}${text[0]}\0😀`);
  const left = readConstantPool(changed).strings().join('\n');
  expect(left).not.toMatch(/hunter2|example\.org|orders|Open/);
  expect(left).toMatch(/^Save$[^]*^get$|^get$[^]*^Save$/m);
  expect(rows(changed)).toEqual(
    IN_CLIENT.map(([text, ...rest]) => [`${text.length}${text[0]}\0😀`, ...rest]),
  );
});

test('a new lookupswitch has the new hash codes, in order', () => {
  // The hash code of one character is its code. In the old switch, Open comes first.
  const changed = Buffer.from(
    rewriteSourceStrings(CLIENT, (text) => ({ Save: 'a', Open: 'b' })[text] ?? text),
  );
  expect(changed.toString('hex')).toMatch(/0000000200000061.{8}00000062/);
});

test('with no change, the result is a copy', () => {
  const same = rewriteSourceStrings(CLIENT, (text) => text);
  expect([same, same.buffer === CLIENT.buffer]).toEqual([CLIENT, false]);
});

test('slips get errors that name the cure', () => {
  expect(() => rewriteSourceStrings(CLIENT, () => undefined)).toThrow(
    /replacement for "http:\/\/example.org\/" must be a string/,
  );
  expect(() => rewriteSourceStrings(CLIENT, { Save: 'x' })).toThrow(/replace must be a function/);
  expect(() => readSourceStrings(fromHex('504b0304 00000000 0000'))).toThrow(/class file/);
});

test.each([
  ['/orders', 'a\x01', 'unsupported', /"\/orders" in "address": .*U\+0001/],
  ['Open', 'Save', 'unsupported', /"Open" in "Save": it would be the same case of a switch as "Save"/],
  ['hunter2', 'é'.repeat(40_000), 'limit', /"hunter2" in the class: it would have 80000 bytes/],
  ['/orders', 'x'.repeat(70_000), 'limit', /"\/orders" in "address": its concatenation would have more/],
])('replacement %# for %s is refused', (old, text, code, message) => {
  expect(thrownBy(() => rewriteSourceStrings(CLIENT, (each) => (each === old ? text : each)))).toMatchObject({
    name: 'FormatError',
    code,
    message: expect.stringMatching(message),
  });
});

// Classes that no compiler makes. The pool starts with these, and `more` follow from index 9.
const [CLASS, CODE, TEXT, STRING, ANNOTATIONS, OTHER, METHOD] = [2, 3, 4, 5, 6, 7, 8];
const attribute = (name, ...parts) => joined(u16(name), u32(joined(...parts).length), ...parts);
const listOf = (items) => joined(u16(items.length), ...items);
const method = (code, name = METHOD) =>
  joined(u16(8), u16(name), u16(1), listOf([attribute(CODE, u32(0), u32(code.length), code, u32(0))]));

function classOf({ methods = [], attributes = [], more = [], text = 'text' }) {
  const names = ['RuntimeVisibleAnnotations', 'Other', 'run'].map(utf8Entry);
  const pool = [
    utf8Entry('A'),
    [7, 0, 1],
    utf8Entry('Code'),
    utf8Entry(text),
    [8, 0, TEXT],
    ...names,
    ...more,
  ];
  const head = joined(fromHex('cafebabe 0000 003d'), u16(pool.length + 1), ...pool);
  return joined(head, u16(0x21), u16(CLASS), u32(0), listOf([]), listOf(methods), listOf(attributes));
}

const LOAD = [0x12, STRING];
const annotation = (...value) => attribute(ANNOTATIONS, u16(1), u16(1), u16(1), u16(METHOD), ...value);

test('`replace` is called once for each text, with all of its uses', () => {
  const bytes = classOf({ methods: [method([...LOAD, ...LOAD])], attributes: [annotation('s', u16(TEXT))] });
  const replace = jest.fn(() => 'new');
  expect(readConstantPool(rewriteSourceStrings(bytes, replace)).count).toBe(9);
  expect(replace.mock.calls).toEqual([
    [
      'text',
      [
        { text: 'text', role: 'literal', member: 'run' },
        { text: 'text', role: 'annotation', member: null },
      ],
    ],
  ]);
});

test('an entry that an unknown attribute may refer to stays, and one that nothing uses does not', () => {
  const stringsAfter = (parts) =>
    readConstantPool(
      rewriteSourceStrings(classOf({ methods: [method(LOAD)], ...parts }), () => 'new'),
    ).strings();
  expect(stringsAfter({ attributes: [attribute(OTHER, [9], u16(TEXT))] })).toEqual(
    expect.arrayContaining(['text', 'new']),
  );
  expect(stringsAfter({ more: [utf8Entry('text'), [8, 0, 9]] })).not.toContain('text');
});

test('a shared constant that ldc could no longer reach is refused', () => {
  const parts = (count) => ({
    more: [utf8Entry('$deserializeLambda$'), ...Array(count).fill([3, 0, 0, 0, 0])],
    methods: [method(LOAD), method(LOAD, 9)],
  });
  const literals = readConstantPool(rewriteSourceStrings(classOf(parts(245)), () => 'new')).literals();
  expect(literals).toEqual(['new', 'text']);
  expect(() => rewriteSourceStrings(classOf(parts(246)), () => 'new')).toThrow(
    /"text" in "run": .*ldc could not reach/,
  );
});

test("Kotlin's and Scala's metadata is not listed", () => {
  for (const type of ['Lkotlin/Metadata;', 'Lscala/reflect/ScalaSignature;']) {
    const metadata = attribute(ANNOTATIONS, u16(1), u16(9), u16(1), u16(METHOD), '[', u16(1), 's', u16(TEXT));
    const bytes = classOf({ more: [utf8Entry(type)], methods: [method(LOAD)], attributes: [metadata] });
    expect(rows(bytes)).toEqual([['text', 'literal', 'run']]);
    expect(readConstantPool(rewriteSourceStrings(bytes, () => 'new')).utf8(TEXT)).toBe('text');
  }
});

test('annotations nest to any depth', () => {
  const nested = Buffer.alloc(3e6, Buffer.from([0x5b, 0, 1]));
  expect(rows(classOf({ attributes: [annotation(nested, 's', u16(TEXT))] }))).toEqual([
    ['text', 'annotation', null],
  ]);
  const endless = classOf({ attributes: [annotation(nested)] });
  expect(thrownBy(() => readSourceStrings(endless))).toMatchObject({
    code: 'truncated',
    offset: endless.length,
  });
});

test.each([
  ['a cut instruction', '00 12', 'truncated', 1],
  ['an unknown instruction', '00 fe', 'malformed', 1],
  ['a constant that is not there', '12 63', 'malformed', 1],
  ['a cut switch', 'ab000000 00000000', 'truncated', 0],
  ['a switch with too many keys', 'ab000000 00000000 7fffffff', 'truncated', 0],
  ['a switch with a negative count', 'ab000000 00000000 ffffffff', 'malformed', 0],
  ['a table of every int', 'aa000000 00000000 80000000 7fffffff', 'truncated', 0],
  ['a table that runs backwards', 'aa000000 00000000 00000005 00000001', 'malformed', 0],
  ['a jump out of the method', 'ab000000 00000000 00000001 00000000 00100000', 'malformed', 16],
])('%s is a FormatError with its offset', (_name, hex, code, at) => {
  const instructions = fromHex(hex);
  const bytes = classOf({ methods: [method(instructions)] });
  // After the code come its two counts, and that of the class's attributes.
  const offset = bytes.length - 6 - instructions.length + at;
  for (const call of [readSourceStrings, (each) => rewriteSourceStrings(each, String)]) {
    expect(thrownBy(() => call(bytes))).toMatchObject({ name: 'FormatError', code, offset });
  }
});

test('every cut of a class is a FormatError', () => {
  for (let length = 0; length < CLIENT.length; length++) {
    expect(thrownBy(() => readSourceStrings(CLIENT.subarray(0, length))).name).toBe('FormatError');
  }
});

test('a small class whose methods share a huge concatenation is a limit, and not billions of strings', () => {
  const names = ['java/lang/invoke/StringConcatFactory', 'makeConcatWithConstants', 'BootstrapMethods'].map(
    utf8Entry,
  );
  const entries = [
    ...names,
    [7, 0, 9],
    [12, 0, 10, 0, 1],
    [10, 0, 12, 0, 13],
    [15, 6, 0, 14],
    [18, 0, 0, 0, 13],
  ];
  const count = 2000;
  const bytes = classOf({
    text: Array.from({ length: 10_000 }, (_, i) => i).join('\x01'),
    more: [...entries, ...Array.from({ length: count }, (_, i) => utf8Entry(`m${i}`))],
    methods: Array.from({ length: count }, (_, i) => method([0xba, 0, 16, 0, 0], 17 + i)),
    attributes: [attribute(11, u16(1), u16(15), u16(1), u16(STRING))],
  });
  expect(thrownBy(() => readSourceStrings(bytes)).code).toBe('limit');
});

describe('strings --source', () => {
  const path = fixturePath('client/Client.class');

  test('gives a line for each text, and the role and the member in JSON', () => {
    expect(cli(['strings', '--source', path])).toMatchObject({
      status: 0,
      err: '',
      out: IN_CLIENT.map(([text]) => `${text}\n`).join(''),
    });
    const [{ className, strings }] = JSON.parse(cli(['strings', '--source', '--json', path]).out);
    expect([className, strings]).toEqual([
      'Client',
      IN_CLIENT.map(([text, role, member]) => ({ text, role, member })),
    ]);
  });

  test('takes --lossy, and says what it does not cover', () => {
    const damaged = classOf({ text: fromHex('61ff'), attributes: [annotation('s', u16(TEXT))] });
    expect(cli(['strings', '--source', '-'], damaged)).toMatchObject({
      status: 1,
      err: expect.stringContaining('--lossy'),
    });
    expect(cli(['strings', '--source', '--lossy', '-'], damaged)).toMatchObject({
      status: 0,
      out: 'a\ufffd\n',
      err: expect.stringMatching(/\b1 /),
    });
    expect(cli(['strings', '--source', fixturePath('classes.dex')]).err).toContain(
      '--source does not cover DEX',
    );
    expect(cli(['strings', '--source', '--literals', path]).status).toBe(2);
  });
});
