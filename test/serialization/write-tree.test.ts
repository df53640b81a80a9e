import { deserialize, parseObjectStream, writeObjectStream } from '../../src/serialization';
import { block, descriptor, object, ref, stream, string } from '../support/builders';
import { fixture, joined, STREAMS, toHex } from '../support/data';

const read = (name) => parseObjectStream(fixture(`streams/${name}.ser`));
const text = (value) => ({ kind: 'string', handle: 0, value });

test.each(STREAMS)('%s is written as Java wrote it, also when appended to itself', (name) => {
  const bytes = joined(fixture(`streams/${name}.ser`), fixture(`streams/${name}.ser`));
  expect(toHex(writeObjectStream(parseObjectStream(bytes)))).toBe(toHex(bytes));
});

test('an edited tree gets fresh handles', () => {
  const [first, second] = parseObjectStream(stream(string('a'), object(descriptor('A', ['Lx']), ref(0))));
  expect(writeObjectStream([text('new'), second, first])).toEqual(
    stream(string('new'), object(descriptor('A', ['Lx']), string('a')), ref(4)),
  );
  const [map] = read('session');
  map.classData[0].annotations[2].value = 'Ann';
  expect(
    deserialize(writeObjectStream([map, { kind: 'reset' }, map])).map((each) => each.get('user')),
  ).toEqual(['Ann', 'Ann']);
});

test('block data keeps its boundaries until its length is changed', () => {
  const [data] = parseObjectStream(stream(block([1]), block([]), block([2])));
  expect(writeObjectStream([data])).toEqual(stream(block([1]), block([]), block([2])));
  expect(writeObjectStream([{ ...data, bytes: Uint8Array.of(1, 2, 3) }])).toEqual(stream(block([1, 2, 3])));
});

test.each([
  [(point) => (point.classData[0].fields.x = '3'), /write \[0\]\.annotations\[6\]\.x: .*for an int/],
  [(point) => (point.classData[0].fields.label = 'raw'), /\.label: it must be null or the node of a value/],
  [(point) => delete point.classData[0].fields.label, /\.label: /],
  [(point) => (point.classData[0].fields.y = 1), /writes no field "y"/],
  [(point) => point.classData[0].annotations.push(null), /cannot write such annotations/],
  [(point) => point.classData.pop(), /classData must have each/],
])('a tree that makes no stream is refused: %s', (edit, message) => {
  const items = read('session');
  edit(items[0].classData[0].annotations[6]);
  expect(() => writeObjectStream(items)).toThrow(message);
});

test('a partial value can only be written as part of its aborted write', () => {
  const [aborted] = read('aborted');
  expect(() => writeObjectStream([aborted.partial])).toThrow(TypeError);
  expect(() => writeObjectStream([{ ...aborted, partial: text('whole') }])).toThrow(
    /where its write stopped/,
  );
});
