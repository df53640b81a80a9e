import { inspect, isDeepStrictEqual } from 'node:util';
import { Cesu8Str } from '../../src';

describe.each([
  ['Cesu8Str', (text) => Cesu8Str.from(text, 'mutf-8'), ['variant', 'byteLength', 'isBorrowed']],
  ['Cesu8String', (text) => Cesu8Str.from('', 'mutf-8').toMut().reserve(text.charCodeAt(0)).push(text), []],
])('a %s', (name, make, keys) => {
  test('is deeply equal only to one of the same text', () => {
    expect([
      isDeepStrictEqual(make('cat'), make('cat')),
      isDeepStrictEqual(make('cat'), make('dog')),
    ]).toEqual([true, false]);
    expect(make('cat')).toEqual(make('cat'));
    expect(make('cat')).not.toEqual(make('dog'));
  });

  test('shows its text, escaped, and has no more keys for that', () => {
    expect([inspect([make('cat\x1b')]), Object.keys(make('cat'))]).toEqual([
      `[ ${name}(mutf-8) 'cat\\x1B' ]`,
      keys,
    ]);
  });
});
