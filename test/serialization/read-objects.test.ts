import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import fc from 'fast-check';
import { ObjectInput, readObjects, toJson } from '../../src/serialization';
import * as any from '../support/arbitraries';
import { array, descriptor, NULL, repeat, stream, string, u32 } from '../support/builders';
import { fixture, STREAMS } from '../support/data';

async function outcomeOf(open) {
  const items = [];
  try {
    for await (const item of open()) items.push(item);
  } catch (error) {
    items.push([error.name, error.code, error.message]);
  }
  return toJson(items);
}

test.each(STREAMS)('%s gives what ObjectInput gives, however it is cut, ended or damaged', async (name) => {
  const whole = fixture(`streams/${name}.ser`);
  const place = fc.nat(whole.length - 1);
  const variant = fc.oneof(
    fc.constant(whole),
    place.map((length) => whole.subarray(0, length)),
    fc.tuple(place, fc.integer({ min: 0x70, max: 0x7f })).map(([at, byte]) => whole.with(at, byte)),
  );
  await fc.assert(
    fc.asyncProperty(variant, any.cutter, async (bytes, cut) => {
      expect(await outcomeOf(() => readObjects(cut(bytes)))).toBe(
        await outcomeOf(() => new ObjectInput(bytes)),
      );
    }),
    { numRuns: whole.length > 5000 ? 4 : 20 },
  );
});

test.each(['session', 'cart', 'cycles'])(
  'an object of %s comes with its last byte, from a buffer that is reused',
  async (name) => {
    const bytes = fixture(`streams/${name}.ser`);
    const input = new ObjectInput(bytes);
    let sent = 0;
    function* oneByOne() {
      for (const chunk = new Uint8Array(1); sent < bytes.length;) yield chunk.fill(bytes[sent++]);
    }
    for await (const item of readObjects(oneByOne()))
      expect([item, sent]).toEqual([input.readObject(), input.offset]);
    expect(input.atEnd).toBe(true);
  },
);

test('it serves a socket that stays open, and closes it when the loop is left', async () => {
  const server = createServer((socket) => socket.resume().write(stream(string('hello'))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = connect(server.address().port, '127.0.0.1');
  const items = readObjects(socket);
  expect((await items.next()).value).toBe('hello');
  await items.return();
  expect(socket.destroyed).toBe(true);
  server.close();
});

test('it takes a Web stream or plain bytes, and nothing else', async () => {
  const bytes = stream(string('a'));
  for (const source of [new Blob([bytes]).stream(), bytes])
    expect(await outcomeOf(() => readObjects(source))).toBe('["a"]');
  expect(() => readObjects('text')).toThrow(TypeError);
  expect(() => readObjects([], { maxDepth: -1 })).toThrow(RangeError);
});

test('an endless item stops at maxMemory', async () => {
  function* endless() {
    yield stream(array(descriptor('[B'), 2 ** 31 - 1));
    for (;;) yield new Uint8Array(10_000);
  }
  expect(await outcomeOf(() => readObjects(endless(), { maxMemory: 100_000 }))).toMatch(
    /"limit"[^]*maxMemory/,
  );
});

test('offsets count from the start of a long stream', async () => {
  const chunks = [stream(), ...Array(100).fill(repeat([...NULL, 0x79], 500)), [0x71, ...u32(0)]];
  expect(await outcomeOf(() => readObjects(chunks))).toContain('(at byte 100005)');
});
