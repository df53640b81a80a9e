import fc from 'fast-check';
import { Cesu8Str, Cesu8String } from '../../src';
import '../support/arbitraries';
import { thrownBy, utf8, VARIANTS } from '../support/data';
import { referenceEncode } from '../support/reference';

const PIECES = ['a', '\0', 'é€', '😀', '', 'x'.repeat(70)];

test.each(VARIANTS)('in %s it agrees with a plain string under random edits', (variant) => {
  const piece = fc.constantFrom(...PIECES, ...(variant === 'mutf-8' ? ['\ud83d', '\ude00'] : []));
  const method = fc.constantFrom(
    'push',
    'push',
    'insert',
    'insert',
    'pop',
    'remove',
    'truncate',
    'reserve',
    'shrinkToFit',
    'clear',
  );
  fc.assert(
    fc.property(
      piece,
      fc.array(fc.tuple(method, piece, fc.nat()), { maxLength: 30, size: 'max' }),
      (initial, edits) => {
        const source = referenceEncode(initial, variant);
        const actual = Cesu8Str.fromCesu8(source, variant).toMut();
        const snapshots = [];
        let text = initial;
        for (const [name, added, place] of edits) {
          const chars = [...text];
          const [before, after] = [chars.splice(0, place % (chars.length + 1)).join(''), chars];
          const offset = referenceEncode(before, variant).length;
          const last = [...text].at(-1);
          const [args, edited, returned] = {
            push: [[added], text + added, actual],
            insert: [[offset, added], before + added + after.join(''), actual],
            pop: [[], text.slice(0, text.length - (last ?? '').length), last],
            remove: [
              after.length > 0 ? [offset] : [offset, offset],
              before + after.slice(1).join(''),
              after[0] ?? '',
            ],
            truncate: [[offset], before, actual],
            reserve: [[place % 100], text, actual],
            shrinkToFit: [[], text, actual],
            clear: [[], '', actual],
          }[name];
          expect(actual[name](...args)).toBe(returned);
          text = edited;
          expect([actual.toString(), actual.byteLength]).toEqual([
            text,
            referenceEncode(text, variant).length,
          ]);
          expect(actual.capacity).toBeGreaterThanOrEqual(actual.byteLength);
          snapshots.push([actual.toCesu8Str(), text]);
        }
        for (const [str, was] of snapshots) expect(str.bytes).toEqual(referenceEncode(was, variant));
        expect(source).toEqual(referenceEncode(initial, variant));
      },
    ),
  );
});

test('it borrows until the first change', () => {
  const source = utf8('abc');
  const string = Cesu8Str.fromCesu8(source, 'mutf-8').toMut();
  expect([string.isBorrowed, string.toCesu8Str().bytes === source]).toEqual([true, true]);
  expect(string.push(0x1f600).isBorrowed).toBe(false);
  expect(string.toString()).toBe('abc😀');
});

test('a high and then a low surrogate make one character in mutf-8, and an error in cesu-8', () => {
  expect(new Cesu8String('mutf-8').push('\ud83d').push('\ude00').pop()).toBe('😀');
  const strict = new Cesu8String('cesu-8').push('é');
  expect(thrownBy(() => strict.push('b\ud83d')).kind).toBe('surrogate');
  expect(() => strict.insert(1, 'x')).toThrow(RangeError);
  expect(() => strict.remove(2)).toThrow(RangeError);
  expect(strict.toString()).toBe('é');
});

test('capacity grows geometrically, and as asked', () => {
  const string = new Cesu8String('mutf-8', 3);
  const capacities = new Set([string.capacity]);
  for (let i = 0; i < 10_000; i++) capacities.add(string.push('a').capacity);
  expect([...capacities][0]).toBe(3);
  expect(capacities.size).toBeLessThan(20);
  expect(string.reserve(50_000).capacity).toBeGreaterThanOrEqual(60_000);
  expect(string.shrinkToFit().capacity).toBe(10_000);
});
