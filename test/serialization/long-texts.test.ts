// Strings that V8 hashes by their length alone get stand-ins in our tables, which must change no result.

import {
  AsyncObjectInput,
  JavaValue,
  ObjectDocument,
  ObjectOutput,
  parseObjectStream,
  serialize,
  toJson,
} from '../../src/serialization';

const withOdd = (at, letter) => `${'x'.repeat(at)}${letter}`.padEnd(17_000, 'x');
const DISTINCT = [
  withOdd(0, 'x'),
  ...[16_999, 0, 9000, 16_998].flatMap((at) => [withOdd(at, 'a'), withOdd(at, 'b')]),
];
const TWICE = [...DISTINCT, ...DISTINCT.map((text) => Buffer.from(text).toString())];

test('serialize writes each once, and refers to it after that', () => {
  const [, ...nodes] = parseObjectStream(serialize(TWICE))[0].classData[0].annotations;
  expect(nodes.map(({ value }) => value)).toEqual(TWICE);
  expect(new Set(nodes).size).toBe(DISTINCT.length);
});

test.each([false, true])('toJson prints each once, with plain: %s', (plain) => {
  const printed = JSON.parse(toJson(TWICE, { plain }));
  expect(printed.slice(DISTINCT.length)).toEqual(DISTINCT.map((_, i) => ({ $ref: i + 1 })));
});

test('one that moves in a document keeps its class', () => {
  const classes = DISTINCT.map((_, i) => (i % 2 === 0 ? 'java.lang.String' : 'java.lang.StringBuilder'));
  const document = new ObjectDocument(serialize(DISTINCT.map((text, i) => new JavaValue(classes[i], text))));
  document.items[0].push(document.items[0].shift());
  const [, ...nodes] = parseObjectStream(document.toBytes())[0].classData[0].annotations;
  expect(nodes.map((node) => node.descriptor?.name ?? 'java.lang.String')).toEqual([
    ...classes.slice(1),
    classes[0],
  ]);
});

test.each([1, 7, 1460])('long lines are read whole from chunks of %i bytes', async (size) => {
  const lines = ['a'.repeat(3000), '', 'b'.repeat(1023), 'c'.repeat(2500)];
  const text = `${lines[0]}\r\n${lines[1]}\n${lines[2]}\r${lines[3]}`;
  const bytes = new ObjectOutput().write(Buffer.from(text)).writeObject('end').take();
  const input = new AsyncObjectInput(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    ),
  );
  for (const line of [...lines, null]) expect(await input.readLine()).toBe(line);
  expect(await input.readObject()).toBe('end');
});
