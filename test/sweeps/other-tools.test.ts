// What real tools print, and the descriptors that they hand over. It needs xxd, hexdump, Python, Redis and a JDK.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { jdkTool } from '../../scripts/jdk.cjs';
import { array, block, descriptor, stream } from '../support/builders';
import { BARE_ENV, cli, dump, MAIN } from '../support/cli';
import { fixture, folderIn, joined, SAMPLES, scratchFolder } from '../support/data';

const folder = scratchFolder();
const tool = (name, args, input?) => execFileSync(name, args, { input, cwd: folder, maxBuffer: 2 ** 28 });
const python = (code, input) =>
  tool(
    'python3',
    ['-c', `import base64, json, sys, urllib.parse as u; b = sys.stdin.buffer.read(); print(${code})`],
    input,
  );

// It has every byte, and lines that repeat.
const BYTES = Buffer.from(
  joined(fixture('streams/session.ser'), block([...Array(255).keys()]), block(Array(200).fill(255))),
);
const expected = { status: 0, out: dump(BYTES).out, err: '' };

describe.each([
  ['a stream', BYTES],
  ['gzip', gzipSync(BYTES)],
])('%s', (_name, bytes) => {
  test.each(['xxd', 'xxd -u -g 1 -c 32', 'xxd -p', 'hexdump -C', 'hexdump -Cv'])('from %s', (command) => {
    const [name, ...args] = command.split(' ');
    expect(dump(tool(name, args, bytes))).toMatchObject(expected);
  });

  test.each([
    'base64.b64encode(b)',
    'base64.encodebytes(b)',
    'json.dumps(base64.encodebytes(b).decode().replace("\\n", "\\r\\n"))',
    'json.dumps(b.decode("latin-1"))',
    'u.quote(b)',
    'u.quote_plus(b)',
    'b.hex().encode()',
    'b',
  ])("from Python's %s", (code) => expect(dump(python(code, bytes))).toMatchObject(expected));

  test('from JSON.stringify', () => {
    for (const gap of [0, 2]) expect(dump(JSON.stringify(bytes, null, gap))).toMatchObject(expected);
  });
});

test('from jshell', () => {
  const script = (bytes) => `byte[] b = {${Int8Array.from(bytes).join()}};\n`;
  const lines = jdkTool(
    'jshell',
    ['--execution', 'local', `-J-Djava.util.prefs.userRoot=${folder}`, '--feedback', 'normal'],
    script(stream([0x74, 0, 2], 'hi')) + script(BYTES),
  ).match(/b ==> byte.*/g);
  expect(dump(lines[0]).out).toBe('["hi"]\n');
  expect(dump(lines[1])).toMatchObject({
    status: 1,
    err: expect.stringMatching(/cut short.*Arrays.toString/),
  });
});

describe('from redis-cli', () => {
  const server = spawn('redis-server', ['--port', '0', '--unixsocket', 'redis.sock', '--save', ''], {
    cwd: folder,
  });
  const redis = (args, input?) => tool('redis-cli', ['-s', 'redis.sock', ...args.split(' ')], input);

  beforeAll(async () => {
    await new Promise((resolve, reject) =>
      server.on('error', reject).stdout.on('data', (line) => /ready to accept/i.test(line) && resolve(0)),
    );
    for (const command of ['set a', 'hset h field']) redis(`-x ${command}`, BYTES);
    redis('-x set z', gzipSync(BYTES));
  });
  afterAll(() => once(server, 'exit', void server.kill()));

  describe.each(['--raw', '--no-raw', '--json', '--quoted-json'])('%s', (format) => {
    test.each(['get a', 'get z', 'mget a'])('%s', (command) =>
      expect(dump(redis(`${format} ${command}`))).toMatchObject(expected),
    );

    test.each(['mget a a', 'hgetall h'])('%s is several values', (command) => {
      expect(dump(redis(`${format} ${command}`))).toMatchObject({
        status: 1,
        err: expect.stringMatching(/several values[^]*GET/),
      });
    });
  });
});

test.each([
  ['as UTF-8', Buffer.from(BYTES.toString())],
  ['as UTF-8, in JSON', JSON.stringify(BYTES.toString())],
  ['as UTF-8, in Base64', Buffer.from(BYTES.toString()).toString('base64')],
  ['as Latin-1', Buffer.from(BYTES.toString('latin1'))],
  ['as ASCII', python('b.decode("latin-1").encode("ascii", "replace")', BYTES)],
])('bytes that were read %s get the cause and the cure', (_name, input) => {
  expect(dump(input)).toMatchObject({
    status: 1,
    err: expect.stringMatching(/ text.*\n.*get them again as bytes/),
  });
});

test('a dump with a line missing is damaged, and its repeats obey --max-size', () => {
  const lines = tool('xxd', [], BYTES).toString().split('\n');
  expect(dump(lines.toSpliced(3, 1).join('\n')).err).toMatch(/a line is missing/);
  expect(dump(`00000000  ac ed 00 05  |....|\n*\nfffffff0\n`).err).toMatch(/--max-size/);
});

describe('under a heap of 64 MB, 10 MB fit as', () => {
  const bytes = Buffer.from(stream(array(descriptor('[B'), 1e7, Buffer.alloc(1e7, 'a\x80', 'latin1'))));

  test.each([
    ['spaced hexadecimal', () => python('b.hex(" ")', bytes)],
    ['a hex dump', () => tool('xxd', [], bytes)],
    ['a list', () => JSON.stringify(bytes)],
    ['escapes', () => python('b', bytes)],
    ['wrapped Base64', () => python('base64.encodebytes(b).decode()', bytes)],
    ['URL encoding', () => python('u.quote(b)', bytes)],
  ])('%s', (_name, make) => {
    const { status, stdout } = spawnSync(process.execPath, ['--max-old-space-size=64', MAIN, 'dump'], {
      input: make(),
      maxBuffer: 2 ** 28,
    });
    expect([status, stdout.includes('6180'.repeat(5e6))]).toEqual([0, true]);
  });
});

/** Runs Python, in which `command` is the start of the list that runs ours. */
function driven(code, input?) {
  const prelude = `import os, pty, socket, subprocess, sys; command = ${JSON.stringify([process.execPath, MAIN])}\n`;
  return execFileSync('python3', ['-c', prelude + code], {
    cwd: folderIn(folder, { in: input ?? 'text' }),
    env: BARE_ENV,
    encoding: 'utf8',
  });
}

test('a descriptor of a kind that Node does not know is read and written', () => {
  const code = `a, b = socket.socketpair(type=socket.SOCK_SEQPACKET); a.send(b'text'); a.shutdown(socket.SHUT_WR)
subprocess.run(command + ['convert', '-f', 'utf8', '-t', 'java'], stdin=b, stdout=b); b.close(); print(a.recv(99))`;
  expect(driven(code)).toBe("b'text'\n");
});

test('-o /dev/stderr works where that is a socket', () => {
  expect(cli(['convert', '-f', 'utf8', '-t', 'java', '-o', '/dev/stderr'], 'text')).toMatchObject({
    status: 0,
    err: 'text',
  });
});

test('an output name that is not UTF-8 is refused, and one with a real U+FFFD is not', () => {
  const code = `for name in [b'caf\\xe9', 'caf\\ufffd']:
  print(subprocess.run(command + ['convert', '-f', 'utf8', '-t', 'java', '-o', name, 'in'], stderr=subprocess.DEVNULL).returncode, len(os.listdir()))`;
  expect(driven(code)).toBe('2 1\n0 2\n');
});

test('a terminal gets no binary, and a hint at --contents', () => {
  const onTerminal = (name) => driven(`pty.spawn(command + ['${name}', 'in'])`, SAMPLES.job);
  expect(onTerminal('edit')).toMatch(/^cesu8str: the output is binary/);
  expect([onTerminal('dump').includes('hint: --contents'), dump(SAMPLES.job).err]).toEqual([true, '']);
});

test('an image from jlink is read if it is zip, and named if not', () => {
  const [plain, shared, zipped] = [0, 1, 2].map((level) => {
    const image = join(folder, `image-${level}`);
    jdkTool('jlink', ['--add-modules', 'java.base', `--compress=${level}`, '--output', image]);
    return cli(['strings', '--literals', 'lib'], '', image);
  });
  expect([plain.out.length > 1e6, zipped.status, zipped.out === plain.out]).toEqual([true, 0, true]);
  expect(shared).toMatchObject({ status: 1, err: expect.stringMatching(/^[^\n]*"compact-cp"[^\n]*\n$/) });
});
