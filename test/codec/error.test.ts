import { inspect } from 'node:util';
import { Cesu8Error, Cesu8Str, decode, encode, transcode, validate } from '../../src';
import { toCString } from '../../src/jni';
import { fromHex, thrownBy } from '../support/data';

test.each([
  ['80', 'utf-8', 'invalid-lead', /no character starts/],
  ['F5', 'mutf-8', 'invalid-lead', /no character starts/],
  ['E2 82 41', 'utf-8', 'invalid-continuation', /\(E2 82\).*continuation/],
  ['C0 41', 'mutf-8', 'invalid-continuation', /continuation/],
  ['ED A0 BD ED', 'cesu-8', 'truncated', /\(ED A0 BD ED\).*cut short/],
  ['C0 80', 'cesu-8', 'overlong', /is the input mutf-8\?/],
  ['C0 81', 'mutf-8', 'overlong', /tolerate 'overlong'/],
  ['F0 8F BF BF', 'utf-8', 'overlong', /4-byte/],
  ['F4 90 80 80', 'utf-8', 'out-of-range', /U\+10FFFF/],
  ['ED A0 BD', 'utf-8', 'surrogate', /is the input cesu-8 or mutf-8\?/],
  ['ED B0 80', 'cesu-8', 'surrogate', /unpaired/],
  ['F0 9F 98 80', 'mutf-8', 'four-byte', /\(F0 9F 98 80\).*is the input utf-8\?/],
  ['00', 'mutf-8', 'raw-nul', /C0 80/],
])('%s in %s is %s', (hex, encoding, kind, remedy) => {
  const error = thrownBy(() => decode(fromHex(`6162 ${hex}`), encoding));
  expect(error).toBeInstanceOf(Cesu8Error);
  expect(error).toBeInstanceOf(TypeError);
  expect(error).toMatchObject({ name: 'Cesu8Error', kind, encoding, validUpTo: 2 });
  expect(error.errorLen === null).toBe(kind === 'truncated');
  expect(error.message).toMatch(new RegExp(`^invalid ${encoding} at byte 2 `));
  expect(error.message).toMatch(remedy);
  expect(error.stack).toMatch(/^Cesu8Error: /);
});

test('it holds the input without copying or printing it', () => {
  const bytes = Uint8Array.of(111, 222, 111);
  const error = validate(bytes, 'mutf-8');
  expect(error.bytes).toBe(bytes);
  expect(inspect(error) + JSON.stringify(error)).not.toContain('Uint8Array');
  expect(Object.keys(error)).toEqual(['kind', 'encoding', 'validUpTo', 'errorLen']);
});

test('utf8Error judges the same bytes as UTF-8', () => {
  expect(validate(fromHex('f09f9880'), 'cesu-8').utf8Error()).toBeNull();
  expect(validate(fromHex('61 c080 ff'), 'mutf-8').utf8Error()).toMatchObject({
    encoding: 'utf-8',
    kind: 'overlong',
    validUpTo: 1,
  });
});

test('an error in a string counts code units', () => {
  const error = thrownBy(() => encode('😀é\udc00', 'cesu-8'));
  expect(error).toMatchObject({
    kind: 'surrogate',
    validUpTo: 3,
    errorLen: 1,
    message: expect.stringContaining('U+DC00'),
  });
  expect(error.utf8Error()).toMatchObject({ encoding: 'utf-8', validUpTo: 3 });
});

test.each([
  ['61 c080 f09f9880', 'mutf-8', 'four-byte'],
  ['00', 'mutf-8', 'raw-nul'],
  ['c080', 'utf-8', 'overlong'],
  ['e080a1', 'cesu-8', 'overlong'],
  ['eda0bd edb880', 'utf-8', 'surrogate'],
  ['edb880', 'cesu-8', 'surrogate'],
])('the message for %s in %s names the option that accepts it', (hex, encoding, form) => {
  expect(validate(fromHex(hex), encoding).message).toMatch(new RegExp(`tolerate(: \\[| )'${form}'`));
  expect(validate(fromHex(hex), encoding, { tolerate: [form] })).toBeNull();
});

test('valid input that the output cannot hold is not called invalid', () => {
  expect(() => transcode(fromHex('61 eda0bd'), 'mutf-8', 'utf-8')).toThrow(
    'cannot encode as utf-8 at byte 1 (ED A0 BD): unpaired surrogate; only mutf-8 can hold one',
  );
});

test.each([
  ['tryFromUtf8', () => Cesu8Str.tryFromUtf8(fromHex('f09f9880'), 'cesu-8'), /fromUtf8 converts/],
  ['asUtf8', () => Cesu8Str.from('\0', 'mutf-8').asUtf8(), /toUtf8\(\) converts/],
  ['fromCesu8', () => Cesu8Str.fromCesu8([0], 'mutf-8'), /NUL must be C0 80/],
  ['fromUtf8', () => Cesu8Str.fromUtf8(fromHex('c080'), 'mutf-8'), /overlong/],
  [
    'fromUtf8Inplace',
    () => Cesu8Str.fromUtf8Inplace(fromHex('c080'), new Uint8Array(9), 'mutf-8'),
    /overlong/,
  ],
  ['concat', () => Cesu8Str.from('', 'cesu-8').concat('\ud800'), /unpaired/],
  ['toCString', () => toCString(fromHex('c080')), /overlong/],
])('%s takes no options, and so advises none', (_name, call, expected) => {
  const { message, stack } = thrownBy(call);
  expect(message).toMatch(expected);
  expect(message + stack.split('\n')[0]).not.toMatch(/tolerate|lossy/);
});
