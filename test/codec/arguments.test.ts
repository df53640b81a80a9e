import { runInNewContext } from 'node:vm';
import {
  Cesu8Str,
  Cesu8String,
  decode,
  Decoder,
  encode,
  Encoder,
  encodeInto,
  isValid,
  transcode,
  Variant,
} from '../../src';
import { writeCString } from '../../src/jni';
import { detach, fromHex, joined, thrownBy, utf8 } from '../support/data';

const SMILE = fromHex('61 eda0bd edb880');
const framed = () => joined([0xff, 0xff], SMILE, [0xff]);
const shared = (bytes) => {
  const buffer = new SharedArrayBuffer(bytes.length);
  new Uint8Array(buffer).set(bytes);
  return buffer;
};

test.each([
  ['an ArrayBuffer', (bytes) => bytes.slice().buffer],
  ['a SharedArrayBuffer', shared],
  ['a view of one', (bytes) => new Uint8Array(shared(bytes))],
  ['a Buffer', (bytes) => Buffer.from(bytes)],
  ['a DataView at an offset', (bytes) => new DataView(joined([0xff], bytes, [0xff]).buffer, 1, bytes.length)],
  ['an Int8Array', (bytes) => Int8Array.from(bytes)],
  ['a view from another realm', (bytes) => runInNewContext('Uint8Array.from(bytes)', { bytes })],
  ['a buffer from another realm', (bytes) => runInNewContext('Uint8Array.from(bytes).buffer', { bytes })],
  ['unsigned numbers', (bytes) => [...bytes]],
  ['signed numbers', (bytes) => [...Int8Array.from(bytes)]],
])('bytes may be %s', (_name, make) => {
  for (const count of [0, 1, 500]) {
    expect(decode(make(joined(...Array(count).fill(SMILE))), 'mutf-8')).toBe('a😀'.repeat(count));
    expect(decode(make(utf8('abc'.repeat(count))), 'mutf-8')).toBe('abc'.repeat(count));
    expect(isValid(make(utf8('é'.repeat(count))), 'utf-8')).toBe(true);
  }
});

test('a wider view is read as its bytes', () => {
  expect(decode(new Uint16Array(utf8('abcd').buffer), 'utf-8')).toBe('abcd');
});

test('an unchanged result is a plain view of the same memory', () => {
  const source = Buffer.from(framed()).subarray(2, 9);
  const result = transcode(source, 'mutf-8', 'cesu-8');
  expect([result.buffer === source.buffer, result.byteOffset, Buffer.isBuffer(result)]).toEqual([
    true,
    source.byteOffset,
    false,
  ]);
});

test.each([
  [() => decode(SMILE, 'utf-16'), 'RangeError', /'utf-8', 'cesu-8', 'mutf-8', but is "utf-16"/],
  [() => decode(SMILE), 'TypeError', /encoding/],
  [() => decode('text', 'utf-8'), 'TypeError', /bytes must be/],
  [() => decode({ length: 1 }, 'utf-8'), 'TypeError', /bytes must be/],
  [() => decode([1, 256], 'utf-8'), 'RangeError', /bytes\[1\].*-128 to 255/],
  [() => decode([1.5], 'utf-8'), 'RangeError', /bytes\[0\]/],
  [() => decode(['1'], 'utf-8'), 'TypeError', /bytes\[0\]/],
  [() => decode(SMILE, 'mutf-8', true), 'TypeError', /options/],
  [() => decode(SMILE, 'mutf-8', { lossy: 1 }), 'TypeError', /lossy/],
  [() => decode(SMILE, 'mutf-8', { tolerate: 'overlong' }), 'TypeError', /tolerate/],
  [
    () => decode(SMILE, 'mutf-8', { tolerate: ['toString'] }),
    'RangeError',
    /'raw-nul', 'overlong', 'four-byte', 'surrogate'/,
  ],
  [() => encode(7, 'utf-8'), 'TypeError', /text must be a string/],
  [() => encode('', '\x1b[2J'), 'RangeError', /"\\u001b\[2J"/],
  [() => encodeInto('a', [0], 'utf-8'), 'TypeError', /target/],
])('%s is refused', (action, name, message) => {
  expect(thrownBy(action)).toMatchObject({ name, message: expect.stringMatching(message) });
});

test('memory that is gone is an error, and not empty text', () => {
  const bytes = framed();
  const views = [bytes, bytes.buffer, new DataView(bytes.buffer)];
  detach(bytes);
  const resizable = new ArrayBuffer(8, { maxByteLength: 8 });
  views.push(new Uint8Array(resizable, 4, 4));
  resizable.resize(2);
  for (const view of views) expect(() => decode(view, 'utf-8')).toThrow(/detached or shrunk/);
});

test('an option getter that detaches the input is caught', () => {
  const bytes = utf8('é'.repeat(100));
  const options = {
    get lossy() {
      return !detach(bytes);
    },
  };
  expect(() => decode(bytes, 'utf-8', options)).toThrow(/detached/);
});

test("a subclass's methods are never handed WebAssembly memory", () => {
  class Spy extends Uint8Array {
    set() {
      throw new Error('called');
    }
  }
  const target = new Spy(400);
  expect(encodeInto('é'.repeat(200), target, 'mutf-8')).toEqual({ read: 200, written: 400 });
  expect(Buffer.from(target).toString()).toBe('é'.repeat(200));
});

test("a subclass's getter cannot disturb a window that is in use", () => {
  class Meddler extends Uint8Array {
    get length() {
      for (const count of [3, 300]) {
        decode(transcode(utf8('€😀'.repeat(count / 3)), 'utf-8', 'cesu-8'), 'cesu-8');
      }
      return super.length;
    }
  }
  for (const count of [2, 200]) {
    const bytes = new Meddler(fromHex('c3a9 c080'.repeat(count)));
    expect(decode(bytes, 'mutf-8')).toBe('é\0'.repeat(count));
    expect(transcode(bytes, 'mutf-8', 'utf-8')).toEqual(utf8('é\0'.repeat(count)));
  }
});

test("a target's getter cannot put another call's bytes in it", () => {
  class Meddler extends Uint8Array {
    get length() {
      encodeInto('ж'.repeat(700), new Uint8Array(2100), 'mutf-8');
      return super.length;
    }
  }
  for (const text of ['я'.repeat(30), 'я'.repeat(600), 'a'.repeat(600)]) {
    for (const size of [utf8(text).length + 1, 3 * text.length + 1]) {
      const [first, second] = [new Meddler(size), new Meddler(size)];
      const { written } = encodeInto(text, first, 'cesu-8');
      expect(writeCString(text, second)).toBe(written + 1);
      for (const target of [first, second])
        expect(new Uint8Array(target.buffer, 0, written)).toEqual(utf8(text));
    }
  }
});

test('encodeInto writes nothing when it throws', () => {
  const target = new Uint8Array(1000);
  expect(thrownBy(() => encodeInto(`${'a'.repeat(200)}\ud800`, target, 'cesu-8')).validUpTo).toBe(200);
  expect(target).toEqual(new Uint8Array(1000));
});

test('Variant names the two variants', () => {
  expect(Variant).toEqual({ Standard: 'cesu-8', Java: 'mutf-8' });
});

test.each([
  ['UTF-8', 'utf-8', '00 f09f9880'],
  ['utf8', 'utf-8', '00 f09f9880'],
  ['Cesu_8', 'cesu-8', '00 eda0bdedb880'],
  ['MUTF8', 'mutf-8', 'c080 eda0bdedb880'],
  ['java', 'mutf-8', 'c080 eda0bdedb880'],
])('%s is a name of %s', (name, encoding, hex) => {
  const bytes = fromHex(hex);
  expect([encode('\0😀', name), decode(bytes, name), transcode(utf8('\0😀'), 'UTF8', name)]).toEqual([
    bytes,
    '\0😀',
    bytes,
  ]);
  expect([new Decoder(name).encoding, new Encoder(name).encoding]).toEqual([encoding, encoding]);
  const makers = [
    ...['fromCesu8', 'fromCesu8Lossy', 'fromUtf8', 'tryFromUtf8', 'fromUtf8Unchecked'].map(
      (method) => () => Cesu8Str[method]([], name),
    ),
    () => Cesu8Str.fromUtf8Inplace(utf8('😀'), new Uint8Array(6), name),
    () => Cesu8Str.fromUtf16([], name),
    () => Cesu8Str.from('', 'cesu-8').toVariant(name),
    () => new Cesu8String(name),
  ];
  const variants = makers.map((make) => (encoding === 'utf-8' ? thrownBy(make).name : make().variant));
  expect(new Set(variants)).toEqual(new Set([encoding === 'utf-8' ? 'RangeError' : encoding]));
});

test('the error for an unpaired surrogate advises tolerate where that keeps it', () => {
  const lone = fromHex('edb080');
  expect(() => decode(lone, 'cesu-8')).toThrow(/tolerate 'surrogate' keeps it/);
  expect(() => encode('\udc00', 'cesu-8')).toThrow(/tolerate 'surrogate' keeps it/);
  expect(
    thrownBy(() => transcode(lone, 'mutf-8', 'cesu-8', { tolerate: ['surrogate'] })).message,
  ).not.toContain('tolerate');
});
