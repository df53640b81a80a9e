import { PassThrough } from 'node:stream';
import { AsyncObjectInput, deserialize, ObjectOutput } from '../../src/serialization';
import { block, ref, stream, string } from '../support/builders';
import { fixture, joined } from '../support/data';

const PRIMITIVES = fixture('streams/primitives.ser');
const bytesOf = (bytes) => Array.from(bytes, (byte) => [byte]);

test('reads settle in the order of their calls, whatever the chunks', async () => {
  const input = new AsyncObjectInput(bytesOf(PRIMITIVES));
  const names = 'Int UTF Object Boolean Byte Short Char Long Float Double Line Line Object'.split(' ');
  const settled = [];
  await Promise.all(names.map((name) => input[`read${name}`]().then((value) => settled.push(value))));
  expect(settled).toEqual([7, '\0😀', 'object', true, -1, -2, 'c', -3n, 1.5, 2.5, 'one', 'two', 'object']);
  expect([await input.atEnd, input.offset]).toEqual([true, PRIMITIVES.length]);
});

test('a read needs its own bytes, and not the rest of its block or the next item', async () => {
  const source = new PassThrough();
  const input = new AsyncObjectInput(source);
  source.write(stream([0x77, 9, 0, 0, 0, 7]));
  expect(await input.readInt()).toBe(7);
  source.write(joined([0, 3], 'abc', string('x')));
  expect([await input.readUTF(), await input.readObject()]).toEqual(['abc', 'x']);
});

test('a wrong read consumes nothing, and a wrong header is no hang', async () => {
  const input = new AsyncObjectInput(stream(block([1]), string('a')));
  await expect(input.readObject()).rejects.toMatchObject({ code: 'malformed', offset: 4 });
  await expect(input.readInt()).rejects.toMatchObject({ code: 'truncated', offset: 4 });
  await expect(input.readFully(-1)).rejects.toThrow(RangeError);
  expect([await input.skipBytes(9), await input.readObject()]).toEqual([1, 'a']);
  const source = new PassThrough();
  source.write('ERR\n');
  await expect(new AsyncObjectInput(source).readInt()).rejects.toMatchObject({ code: 'bad-magic' });
});

test('the end of the source is an error wherever it comes', async () => {
  const bytes = new ObjectOutput().writeInt(1).writeObject(['a']).writeUTF('end').take();
  for (let length = 0; length < bytes.length; length++) {
    const input = new AsyncObjectInput([bytes.subarray(0, length)]);
    const read = async () => [await input.readInt(), await input.readObject(), await input.readUTF()];
    await expect(read()).rejects.toMatchObject({ name: 'FormatError', code: 'truncated' });
  }
});

test('long runs of block data, and iteration', async () => {
  const data = Uint8Array.from({ length: 200_000 }, (_, i) => i % 251);
  const bytes = new ObjectOutput().write(data).writeObject('a').take();
  const input = new AsyncObjectInput(
    Array.from({ length: 300 }, (_, i) => bytes.subarray(777 * i, 777 * (i + 1))),
  );
  expect([
    await input.skipBytes(70_000),
    Buffer.compare(await input.readFully(70_000), data.subarray(70_000, 140_000)),
  ]).toEqual([70_000, 0]);
  const items = [];
  for await (const item of input) items.push(item.length);
  expect(items).toEqual([60_000, 1]);
});

test('close lets go of a source, and rejects the read that waits for it', async () => {
  let isCancelled = false;
  const [node, web] = [new PassThrough(), new ReadableStream({ cancel: () => void (isCancelled = true) })];
  for (const source of [node, web]) {
    const input = new AsyncObjectInput(source);
    const waiting = expect(input.readInt()).rejects.toThrow(/closed/);
    await new Promise(setImmediate);
    await input.close();
    await waiting;
    await expect(input.readObject()).rejects.toThrow(/closed/);
  }
  expect([node.destroyed, isCancelled, web.locked]).toEqual([true, true, false]);
});

test("a source's own failure reaches every read", async () => {
  const input = new AsyncObjectInput(new PassThrough().destroy(new Error('lost')));
  for (const read of [input.readInt(), input.readObject()].map((each) =>
    expect(each).rejects.toThrow('lost'),
  )) {
    await read;
  }
});

test('take hands over each byte once, and keeps the handles', () => {
  const output = new ObjectOutput();
  expect([output.writeObject('a').take(), output.take(), output.writeByte(1).take()]).toEqual([
    stream(string('a')),
    joined(),
    joined(block([1])),
  ]);
  expect(output.writeObject('a').toBytes()).toEqual(joined(ref(0)));
});

test('nothing refers to what is written unshared, and it refers to nothing of its own', () => {
  const list = [[]];
  const output = new ObjectOutput()
    .writeUnshared(list)
    .writeObject(list)
    .writeUnshared(list)
    .writeObject(list);
  const items = deserialize(output.take());
  expect([items.map((item) => items.indexOf(item)), new Set(items.map(([inner]) => inner)).size]).toEqual([
    [0, 1, 2, 1],
    1,
  ]);
  expect(output.writeUnshared('a').writeUnshared('a').take()).toEqual(joined(string('a'), string('a')));
});
