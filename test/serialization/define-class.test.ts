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
