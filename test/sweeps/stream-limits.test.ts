// Time and memory on these inputs are measured by `npm run bench -- hostile`. Here their results are checked.

import { deserialize, JavaObject, parseObjectStream } from '../../src/serialization';
import { array, descriptor, NULL, object, repeat, stream, string, u32 } from '../support/builders';
import { thrownBy } from '../support/data';
import { AMPLIFIERS, NESTINGS } from '../support/hostile';

function inner(value) {
  if (value instanceof Map) return [...value][0].find((item) => item !== null) ?? null;
  return value instanceof JavaObject
    ? [...value.annotations, ...Object.values(value.fields)][0]
    : [...value][0];
}

describe.each(Object.entries(NESTINGS))('nesting through %s', (_name, nested) => {
  test('reads 10,000 deep by default', () => {
    let depth = 0;
    for (let [value] = deserialize(nested(10_000)); value !== null; value = inner(value)) depth++;
    expect([depth, parseObjectStream(nested(10_000)).length]).toEqual([10_000, 1]);
  });

  test('stops at the limit', () => {
    expect(deserialize(nested(50), { maxDepth: 50 })).toHaveLength(1);
    expect(thrownBy(() => deserialize(nested(51), { maxDepth: 50 })).code).toBe('limit');
    expect(thrownBy(() => parseObjectStream(nested(100_001)))).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('maxDepth'),
    });
  });
});

test('the object count is limited, across resets too', () => {
  const bytes = stream(repeat([...string('a'), 0x79], 10));
  expect(deserialize(bytes, { maxObjects: 10, maxDepth: Infinity })).toHaveLength(10);
  expect(thrownBy(() => deserialize(bytes, { maxObjects: 9 }))).toMatchObject({
    code: 'limit',
    message: expect.stringContaining('maxObjects'),
  });
  expect(() => deserialize(bytes, { maxObjects: -1 })).toThrow(RangeError);
});

test.each([
  ['a long array', array(descriptor('[J'), 0x7fffffff, [1])],
  ['an object array', array(descriptor('[LA;'), 0x7fffffff, NULL)],
  ['a block', [0x7a, ...u32(0x7fffffff), 1]],
  ['a long string', [0x7c, ...u32(0x7fffffff), ...u32(0), 1]],
  ['a proxy class', [0x7d, ...u32(0x7fffffff), 0, 0]],
])('%s that claims to be huge is truncated', (_name, item) => {
  expect(thrownBy(() => deserialize(stream(item))).code).toBe('truncated');
});

test.each([
  [0x7fffffff, '1.7E-2147483646'],
  [0x80000000, '1.7E+2147483649'],
])('a BigDecimal with the scale bits %i has an exponent', (scale, expected) => {
  const integer = object(
    descriptor('java.math.BigInteger', ['Isignum', 'Lmagnitude']),
    u32(1),
    array(descriptor('[B'), 1, [17]),
  );
  expect(
    deserialize(
      stream(object(descriptor('java.math.BigDecimal', ['Iscale', 'LintVal']), u32(scale), integer)),
    ),
  ).toEqual([expected]);
});

describe('streams that multiply work', () => {
  const read = (name) => deserialize(AMPLIFIERS[name](10_000));

  test('long chains of superclasses read', () => {
    expect(read('instances of a long chain of empty superclasses')).toHaveLength(10_001);
    expect(read('instances of each class in a chain')).toHaveLength(10_001);
    expect(Object.keys(read('a chain whose classes all hide one field')[0].fields)).toHaveLength(10_000);
    expect(read('descriptors inside class annotations')).toHaveLength(1);
  });

  test('a huge BigInteger reads', () => {
    expect(read('one huge BigInteger')[0].toString(16) === '1'.repeat(2_000_000)).toBe(true);
  });

  test.each([
    'many BigIntegers of one magnitude',
    'many BigDecimals of one integer',
    'many Vectors of one array',
    'many huge nCopies',
  ])('%s are converted only while that is in proportion', (name) => {
    const values = read(name).slice(-10_000);
    expect([values[0] instanceof JavaObject, values[1000] instanceof JavaObject]).toEqual([false, true]);
  });

  test.each([
    ['small subclasses of a class with many fields', 'limit'],
    ['guesses that all end in damage', 'malformed'],
    ['aborts under guesses', 'malformed'],
  ])('%s end with %s', (name, code) => {
    expect(thrownBy(() => read(name)).code).toBe(code);
  });
});
