import { spawnSync } from 'node:child_process';
import { decode } from '../../src';
import { deserialize, serialize } from '../../src/serialization';
import { descriptor, object, ref, repeat, stream, string } from '../support/builders';
import { dump, MAIN } from '../support/cli';
import { joined, thrownBy } from '../support/data';
import { AMPLIFIERS, NESTINGS } from '../support/hostile';

test('text too long for a string gets a clear error', () => {
  const error = thrownBy(() => decode(Buffer.alloc(2 ** 29 + 2 ** 20, 'a'), 'mutf-8'));
  expect(error).toMatchObject({
    name: 'RangeError',
    message: expect.stringMatching(/too long for a JavaScript string/),
  });
});

test('serialize has no limit on nesting', () => {
  let value = 'core';
  for (let i = 0; i < 60_000; i++) value = [[value], new Set([value]), { k: value }][i % 3];
  let [inner] = deserialize(serialize(value));
  let depth = 0;
  for (; inner !== 'core'; depth++) [inner] = inner.values();
  expect(depth).toBe(60_000);
});

test.each([
  ['deep nesting', NESTINGS['map values'], 100],
  ['one long string', AMPLIFIERS['one long string, many times'], 3],
  ['one long class name', AMPLIFIERS['one long class name, many times'], 30],
  ['one magnitude', AMPLIFIERS['many BigIntegers of one magnitude'], 20],
])('the output of dump is linear for %s', (_name, make, ratio) => {
  const input = make(10_000);
  const { status, out } = dump(input);
  expect(status).toBe(0);
  expect(out.length).toBeLessThan(ratio * input.length);
});

test('a long log is printed in bounded memory, as a short one is', () => {
  const row = joined(object(descriptor('Row', ['Lself', 'Lnote']), ref(3), string('x'.repeat(90))), [0x79]);
  const log = (count) => joined(stream(repeat(row, count)), '\n');
  const count = 200_000;
  const { status, stdout } = spawnSync(process.execPath, ['--max-old-space-size=32', MAIN, 'dump'], {
    input: log(count),
    maxBuffer: 2 ** 28,
  });
  const short = dump(log(5)).out.slice(0, -'\n]\n'.length);
  expect([status, stdout.toString('utf8', 0, short.length), JSON.parse(stdout).at(-1).fields.self]).toEqual([
    0,
    short,
    { $ref: count },
  ]);
});
