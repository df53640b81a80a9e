import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { DecoderStream, EncoderStream, TranscoderStream } from '../../src';
import { fromHex, toHex, utf8 } from '../support/data';

async function piped(...stages) {
  const items = [];
  await pipeline(...stages, async (source) => {
    for await (const item of source) await setImmediate(items.push(item));
  });
  return items;
}

test("all three work in Node's pipeline()", async () => {
  const source = Readable.from(['a\0\ud83d', '\ude00']);
  const items = await piped(
    source,
    new EncoderStream('mutf-8'),
    new TranscoderStream('mutf-8', 'utf-8'),
    new DecoderStream('utf-8'),
  );
  expect(items).toEqual(['a\0', '😀']);
});

test('pipeline() rejects with the error, counted from the start of the stream', async () => {
  const source = Readable.from([utf8('abc'), fromHex('64 ff')]);
  await expect(piped(source, new DecoderStream('mutf-8'))).rejects.toMatchObject({
    kind: 'invalid-lead',
    validUpTo: 4,
  });
});

test('a source that refills one buffer does no harm, though pipeline() reads ahead', async () => {
  async function* source() {
    const buffer = new Uint8Array(2);
    for (const byte of utf8('abcde')) yield buffer.fill(byte);
  }
  expect((await piped(source, new TranscoderStream('utf-8', 'mutf-8'))).map(toHex)).toEqual([
    '6161',
    '6262',
    '6363',
    '6464',
    '6565',
  ]);
});

test('a reader that stops holds the source back', async () => {
  let pulled = 0;
  const source = new ReadableStream({ pull: (controller) => controller.enqueue(utf8(`${pulled++}`)) });
  const reader = source.pipeThrough(new DecoderStream('cesu-8')).getReader();
  expect((await reader.read()).value).toBe('0');
  for (let i = 0; i < 20; i++) await setImmediate();
  expect(pulled).toBeLessThan(5);
  await reader.cancel();
});

test.each([['text'], [undefined]])('the chunk %p is a TypeError', async (chunk) => {
  const { readable, writable } = new DecoderStream('utf-8');
  const results = await Promise.allSettled([writable.getWriter().write(chunk), readable.getReader().read()]);
  expect(results.map(({ reason }) => reason.name)).toEqual(['TypeError', 'TypeError']);
});
