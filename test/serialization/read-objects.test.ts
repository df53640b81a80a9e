import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { ObjectInput, readObjects } from '../../src/serialization';
import { array, descriptor, NULL, repeat, stream, string, u32 } from '../support/builders';
import { fixture } from '../support/data';
import { outcomeOf } from '../support/outcome';

test.each(['session', 'cart', 'cycles'])(
  'an object of %s comes with its last byte, from a buffer that is reused',
  async (name) => {
    const bytes = fixture(`streams/${name}.ser`);
    const input = new ObjectInput(bytes);
    let sent = 0;
    function* oneByOne() {
      for (const chunk = new Uint8Array(1); sent < bytes.length;) yield chunk.fill(bytes[sent++]);
    }
    for await (const item of readObjects(oneByOne())) {
      expect([item, sent]).toEqual([input.readObject(), input.offset]);
    }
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
  for (const source of [new Blob([bytes]).stream(), bytes]) {
    expect(await outcomeOf(() => readObjects(source))).toBe('["a"]');
  }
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
