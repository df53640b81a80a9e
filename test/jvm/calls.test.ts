// Conversations with fixtures/java/Server.java, on the loopback address.

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { javaHome } from '../../scripts/jdk.cjs';
import { AsyncObjectInput, JavaEnum, JavaValue, ObjectOutput } from '../../src/serialization';
import { scratchFolder } from '../support/data';
import { blocksOf, furnish } from '../support/manual';
import { programs } from './support';

const project = furnish(scratchFolder());
const server = spawn(join(javaHome(), 'bin/java'), ['-cp', programs, 'Server'], {
  stdio: ['pipe', 'pipe', 'inherit'],
});
let port;

beforeAll(async () => (port = Number((await once(server.stdout, 'data'))[0])));
afterAll(() => once(server, 'exit', void server.stdin.end()));

async function* byteByByte(socket) {
  for await (const chunk of socket) for (const byte of chunk) yield [byte];
}

describe.each([
  ['as they come', (socket) => socket],
  ['cut at every byte', byteByByte],
])('with replies %s', (_name, cut) => {
  let input, output, send, socket;

  beforeEach(() => {
    socket = connect({ port, host: '127.0.0.1', noDelay: true });
    [input, output] = [new AsyncObjectInput(cut(socket)), new ObjectOutput()];
    send = () => socket.write(output.take());
  });
  afterEach(() => input.close().then(() => socket.destroy()));

  async function find(query) {
    send(output.writeUTF('find').writeObject(query));
    const [count, [found], last] = await Promise.all([input.readInt(), input.readObject(), input.readUTF()]);
    expect([count, last]).toEqual([1, 'done']);
    return found;
  }

  test('primitives and objects go both ways, and back references hold across messages', async () => {
    send(output.writeUTF('add').writeByte(-1).writeInt(10).writeLong(100n).writeFloat(0.5));
    expect(await input.readDouble()).toBe(109.5);
    const query = new Map([['name', '😀\0'.repeat(999)]]);
    const first = await find(query);
    expect([first, await find(['other']), (await find(query)) === first]).toEqual([query, ['other'], true]);
  });

  test('a reset on either side starts the handles again', async () => {
    const query = ['a'];
    const first = await find(query);
    send(output.writeUTF('reset'));
    expect(await find(query)).not.toBe(first);
    query.push('b');
    output.reset();
    expect(await find(query)).toEqual(['a', 'b']);
  });

  test.each([
    ['text'],
    [7],
    [['list']],
    [new JavaEnum('Samples$State', 'PAID')],
    [new JavaValue('java.time.Duration', 'PT1S')],
  ])("Java's readUnshared takes %p, however often it has been written", async (value) => {
    const expected = await find(value);
    for (let i = 0; i < 2; i++) {
      send(output.writeUTF('unshared').writeUnshared(value));
      expect(await input.readObject()).toEqual(expected);
    }
    send(output.writeUTF('same').writeObject(value).writeObject(value));
    expect(await input.readBoolean()).toBe(true);
  });

  test('a peer that closes in mid-item is an error', async () => {
    send(output.writeUTF('cut'));
    await expect(input.readObject()).rejects.toMatchObject({ name: 'FormatError', code: 'truncated' });
  });
});

test("the manual's client", async () => {
  const [client] = blocksOf('docs/writing.md', 'ts server');
  writeFileSync(join(project, 'client.mjs'), client.replace('4560', port));
  const { stdout } = await promisify(execFile)(process.execPath, ['client.mjs'], { cwd: project });
  expect(stdout).toBe("1 [ Map(1) { 'name' => 'Zoë' } ] done\n");
});
