import { Cesu8Str, Cesu8String } from '../../src';
import { thrownBy, utf8 } from '../support/data';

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
