// The JVM suite has Java read the result.

import {
  defineClass,
  deserialize,
  JavaEnum,
  ObjectDocument,
  parseObjectStream,
  serialize,
} from '../../src/serialization';
import { joined, SAMPLES, thrownBy } from '../support/data';

const of = (name, fields = {}) => defineClass({ name, serialVersionUID: 1, fields }).create();
const BYTES = serialize([
  of('a.B', { c: 'a.Unseen[]' }),
  of('a.B$In'),
  of('a.Big'),
  of('a.sub.C'),
  of('ab.D'),
  new JavaEnum('a.E', 'X'),
]);

function namesAfter(...changes) {
  const document = new ObjectDocument(BYTES);
  for (const [className, name] of changes) document.changeClass(className, { name });
  return deserialize(document.toBytes())[0]
    .map(({ className }) => className)
    .join(' ');
}

test('a class takes its nested ones along, and a package those below it', () => {
  expect(namesAfter(['a.B', 'x.Y'])).toBe('x.Y x.Y$In a.Big a.sub.C ab.D a.E');
  expect(namesAfter(['a.', 'x.y.'])).toBe('x.y.B x.y.B$In x.y.Big x.y.sub.C ab.D x.y.E');
  expect(namesAfter(['ab.', ''])).toBe('a.B a.B$In a.Big a.sub.C D a.E');
  expect(namesAfter(['a.Big', 't.T'], ['ab.D', 'a.Big'], ['t.T', 'ab.D'])).toBe(
    'a.B a.B$In ab.D a.sub.C a.Big a.E',
  );
});

test("a class that is only a field's type is renamed too", () => {
  const document = new ObjectDocument(BYTES);
  document.changeClass('a.Unseen', { name: 'x.Seen' });
  const [, first] = parseObjectStream(document.toBytes())[0].classData[0].annotations;
  expect(first.descriptor.fields[0].className).toBe('[Lx/Seen;');
});

test('items keep the old names, new values follow, and so does each part of an appended stream', () => {
  const document = new ObjectDocument(joined(SAMPLES.order, SAMPLES.order), { unchecked: 'refuse' });
  document.changeClass('Samples$Line', { name: 'now.Line', serialVersionUID: 8n });
  document.items[0].fields.lines = [{ product: 'pie', count: 1, notes: [] }];
  const lines = deserialize(document.toBytes(), { exact: true }).map(({ fields }) => fields.lines[0]);
  expect(lines.map((line) => parseObjectStream(serialize(line))[0].descriptor)).toMatchObject(
    Array(2).fill({ name: 'now.Line', serialVersionUID: 8n }),
  );
  expect(document.items[1].fields.lines[0].className).toBe('Samples$Line');
});

test.each([
  ['a.Nothing', { name: 'x.Y' }, RangeError, /no class "a.Nothing"; its classes are "a.B"/],
  ['a', { name: 'x' }, RangeError, /no class "a"/],
  ['a.Big', { name: 'ab.D' }, RangeError, /"a.Big" and "ab.D" would both be "ab.D"/],
  ['a.Big', { name: 'a.Unseen' }, RangeError, /would both be/],
  ['a.B', { name: 'a/B' }, RangeError, /that of a class/],
  ['a.', { name: 'x' }, RangeError, /dot at its end/],
  ['a.', { serialVersionUID: 1n }, RangeError, /is a package/],
  ['a.E', { serialVersionUID: 1n }, RangeError, /is an enum/],
  ['a.B', { serialVersionUID: 2 ** 60 }, RangeError, /bigint of 64 bits/],
  ['a.B', { uid: 2n }, TypeError, /a name, a serialVersionUID or both/],
  ['a.B', 'x.Y', TypeError, /must be an object/],
])('%s, %p is refused, and changes nothing', (className, change, type, message) => {
  const document = new ObjectDocument(BYTES);
  expect(thrownBy(() => document.changeClass(className, change))).toMatchObject({
    name: type.name,
    message: expect.stringMatching(message),
  });
  expect(document.toBytes()).toEqual(BYTES);
});
