import { defineClass, deserialize, ObjectDocument } from '../../src/serialization';
import { SAMPLES } from '../support/data';

const [order] = deserialize(SAMPLES.order);
const orderWith = (fields) => defineClass({ name: 'Samples$Order', serialVersionUID: -42, fields });
const FIELDS = {
  id: 'long',
  total: 'java.math.BigDecimal',
  visits: 'java.lang.Long',
  placed: 'java.util.Date',
  codes: 'int[]',
  lines: 'java.util.List',
  stock: 'java.util.Map',
  state: 'Samples$State',
  rates: 'java.lang.Double[]',
};

test('is and cast take what an ordinary read, or a document, gives', () => {
  for (const value of [order, new ObjectDocument(SAMPLES.order).items[0]]) {
    expect([orderWith(FIELDS).is(value), orderWith(FIELDS).cast(value) === value]).toEqual([true, true]);
  }
});

test.each([
  [{}, null, 'it is null'],
  [{}, { ...order }, 'it is an object (Object)'],
  [{}, order.fields.lines[0], 'it is a "Samples$Line"'],
  [{ other: 'int' }, order, 'it has no field "other"'],
  [{ id: 'int' }, order, 'its field "id" must be a number, but is 9007199254740993n'],
  [{ visits: 'long' }, order, 'must be a bigint, but is null'],
  [{ lines: 'java.util.Set' }, order, 'must be a Set or null'],
  [{ rates: 'java.lang.String[]' }, order, '"rates"[0] must be a string or null, but is 1'],
  [FIELDS, deserialize(SAMPLES.order, { exact: true })[0], 'read it without exact'],
])('cast says what differs: case %#', (fields, value, problem) => {
  expect(orderWith(fields).is(value)).toBe(false);
  expect(() => orderWith(fields).cast(value)).toThrow(problem);
});

test('an untyped field is not checked, in a subclass either, and must exist', () => {
  const definition = {
    name: 'a.Base',
    serialVersionUID: 1,
    fields: { at: 'java.util.Date' },
    untyped: ['at'],
  };
  const Sub = defineClass({
    name: 'a.Sub',
    serialVersionUID: 1,
    fields: { n: 'int' },
    superclass: defineClass(definition),
  });
  expect([{ at: 'text' }, { n: 'text' }].map((fields) => Sub.is(Sub.create(fields)))).toEqual([true, false]);
  expect(() => defineClass({ ...definition, untyped: ['ta'] })).toThrow(/must name fields.*"ta"/);
  expect(() => defineClass({ ...definition, untyped: 'at' })).toThrow(/must be an array/);
});

test("any type of collection is checked, and one that the compiler does not know may be an application's", () => {
  const Holder = orderWith({ set: 'java.util.SequencedSet', map: 'java.util.SequencedMap' });
  const cases = [
    { set: new Set() },
    { set: order },
    { map: new Map() },
    { set: 5 },
    { set: [] },
    { map: new Set() },
  ];
  expect(cases.map((fields) => Holder.is(Holder.create(fields)))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
