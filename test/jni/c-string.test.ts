import { Cesu8Str } from '../../src';
import { borrowCString, fromCString, toCString, writeCString } from '../../src/jni';
import { fromHex, JDK_STRINGS, joined, thrownBy, utf8 } from '../support/data';

test("the bytes are the JDK's, with a terminator", () => {
  for (const { text, mutf8, cesu8 } of JDK_STRINGS) {
    const expected = joined(mutf8, [0]);
    for (const source of [
      text,
      Cesu8Str.from(text, 'mutf-8'),
      ...(cesu8 ? [utf8(text), Cesu8Str.from(text, 'cesu-8')] : []),
    ]) {
      const target = new Uint8Array(expected.length + 2).fill(0xff);
      expect([toCString(source), writeCString(source, target, 1)]).toEqual([expected, expected.length]);
      expect(target).toEqual(joined([0xff], expected, [0xff]));
    }
    expect(fromCString(joined(expected, [0xff]))).toBe(text);
  }
});

test('writeCString writes nothing if the terminator does not fit', () => {
  const target = new Uint8Array(4).fill(7);
  expect(() => writeCString('€', target, 1)).toThrow(/needs 4 bytes.*has 3/);
  expect(() => writeCString('', target, 5)).toThrow(RangeError);
  expect([...target]).toEqual([7, 7, 7, 7]);
});

test('borrowCString is a view up to the terminator', () => {
  const bytes = fromHex('61 c080 00 62');
  const str = borrowCString(bytes);
  expect([str.toString(), str.isBorrowed, str.bytes.buffer === bytes.buffer]).toEqual(['a\0', true, true]);
});

test.each([fromCString, borrowCString])('%p reports damage', (read) => {
  expect(thrownBy(() => read(utf8('abc')))).toMatchObject({
    name: 'FormatError',
    code: 'truncated',
    offset: 3,
  });
  expect(thrownBy(() => read(fromHex('61 f09f9880 00')))).toMatchObject({
    code: 'malformed',
    offset: 1,
    cause: { kind: 'four-byte' },
  });
  expect(thrownBy(() => read(fromHex('c3 00 a9'))).cause.kind).toBe('truncated');
});

test('options and bad sources', () => {
  expect(fromCString(fromHex('f09f9880 00'), { tolerate: ['four-byte'] })).toBe('😀');
  expect(thrownBy(() => toCString(fromHex('ff'))).encoding).toBe('utf-8');
  expect(() => toCString(null)).toThrow(/a string, a Cesu8Str or UTF-8 bytes/);
});

test("borrowCString takes options, and owns text that is only tolerated, such as Android's", () => {
  const android = fromHex('61 c080 f09f9880 00');
  const options = { tolerate: ['four-byte'] };
  expect(() => borrowCString(android)).toThrow("tolerate: ['four-byte']");
  const text = borrowCString(android, options);
  expect([text.isOwned, text.bytes]).toEqual([true, Uint8Array.from(fromHex('61 c080 eda0bd edb880'))]);
  expect(borrowCString(fromHex('61 00'), options).isBorrowed).toBe(true);
  expect([fromHex('61 00')].map(borrowCString).map(String)).toEqual(['a']);
});

describe.each([
  ['fromCString', fromCString],
  ['borrowCString', (bytes, options) => `${borrowCString(bytes, options)}`],
])('%s at an offset', (_name, read) => {
  const heap = fromHex('7800 61c080 00 62ff00 63');

  test('reads from there to the next terminator', () => {
    expect([0, 1, 2, 3, undefined].map((offset) => read(heap, { offset }))).toEqual([
      'x',
      '',
      'a\0',
      '\0',
      'x',
    ]);
    expect(read(heap.buffer.slice(heap.byteOffset), { offset: 6, lossy: true })).toBe('b\ufffd');
  });

  test("counts an error's offset from the start of the bytes", () => {
    expect(thrownBy(() => read(heap, { offset: 6 }))).toMatchObject({ code: 'malformed', offset: 7 });
    for (const offset of [9, 10]) {
      expect(thrownBy(() => read(heap, { offset }))).toMatchObject({ code: 'truncated', offset: 10 });
    }
  });

  test.each([-1, 11, 1.5, NaN, '2', 2n, null])('refuses the offset %p', (offset) => {
    expect(() => read(heap, { offset })).toThrow(/^offset must be/);
  });
});

test('a string that is borrowed at an offset is a view of that place', () => {
  const heap = fromHex('00 00 6869 00');
  const { bytes, isBorrowed } = borrowCString(heap, { offset: 2 });
  expect([isBorrowed, bytes.buffer === heap.buffer, bytes.byteOffset - heap.byteOffset]).toEqual([
    true,
    true,
    2,
  ]);
});
