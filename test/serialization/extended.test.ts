import { deserialize, extendedConverters, JavaError, JavaObject } from '../../src/serialization';
import { block, descriptor, END, NULL, object, stream, string, u32 } from '../support/builders';
import { fixture, fromHex } from '../support/data';
import { expectExtended } from '../support/extended';

const read = (bytes) => deserialize(bytes, { converters: extendedConverters });
const custom = { flags: 3 };

test('each value is what Java says it is', () => expectExtended(fixture('streams/extended.ser')));

test('a Timestamp', () => {
  const type = descriptor('java.sql.Timestamp', ['Inanos'], {
    superclass: descriptor('java.util.Date', [], custom),
  });
  expect(read(stream(object(type, block(fromHex('0000018bcfe56800')), END, u32(123_000_000))))).toEqual([
    '2023-11-14T22:13:20.123Z',
  ]);
});

test('the members of a JavaError', () => {
  const [thrown, outer, first] = read(fixture('streams/extended.ser')).filter(
    (value) => value instanceof JavaError,
  );
  expect([thrown.className, thrown.message, 'cause' in thrown, thrown.suppressed]).toEqual([
    'java.lang.NumberFormatException',
    'For input string: "x"',
    false,
    [],
  ]);
  expect([outer.cause === thrown, { ...outer.fields }]).toEqual([
    true,
    { status: 404, cause: "a field that hides Throwable's" },
  ]);
  expect(outer.suppressed.map(({ name, message }) => [name, message])).toEqual([['java.lang.Error', '']]);
  expect(first.cause.cause).toBe(first);
});

test.each([
  ['has a comparator stays a JavaObject', string('comparator'), ['a', 'c'], 'b', undefined],
  ['holds strings that look like decimals is cut as strings', NULL, ['1', '2'], '10', ['1']],
  ['holds strings that look like durations is cut as strings', NULL, ['PT1S', 'PT3S'], 'PT20S', ['PT1S']],
])('a view of a map that %s', (_name, comparator, keys, bound, expected) => {
  const map = object(
    descriptor('java.util.TreeMap', ['Lcomparator'], custom),
    comparator,
    block(u32(2)),
    ...keys.flatMap((key) => [string(key), NULL]),
    END,
  );
  const view = descriptor('java.util.TreeMap$AscendingSubMap', ['ZfromStart', 'ZtoEnd', 'Lhi', 'Lm']);
  const [value] = read(stream(object(view, [1, 0], string(bound), map)));
  expect(value instanceof JavaObject ? undefined : [...value.keys()]).toEqual(expected);
});

test.each(Object.keys(extendedConverters))('%s with no data stays a JavaObject', (name) => {
  expect(read(stream(object(descriptor(name))))[0]).toBeInstanceOf(JavaObject);
});
