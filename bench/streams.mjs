import assert from 'node:assert/strict';
import { decode, Decoder } from 'cesu8str';
import { ratio, speed, table } from './report.mjs';
import { mutf8 } from './rivals.mjs';
import { generate } from './texts.mjs';
import { time, use } from './timing.mjs';

const CHUNK = 64 * 1024;

function* pieces(chunks) {
  const decoder = new Decoder('mutf-8');
  for (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

export function run() {
  const rows = ['latin', 'cyrillic', 'han', 'mixed'].map((script) => {
    const text = generate(script, 1_000_000);
    const bytes = mutf8.encode(text);
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
      bytes.subarray(i * CHUNK, (i + 1) * CHUNK),
    );
    assert([...pieces(chunks)].join('') === text && decode(bytes, 'mutf-8') === text);
    const { whole, joined, streamed } = time(
      {
        whole: () => decode(bytes, 'mutf-8'),
        joined: () => [...pieces(chunks)].join(''),
        streamed: () => {
          for (const piece of pieces(chunks)) use(piece);
        },
      },
      { settleFor: 0 },
    );
    return [
      script,
      speed(bytes.length, whole),
      ratio(whole / joined, `Decoder on ${script}`, 0.8),
      ratio(whole / streamed),
    ];
  });
  table('Decoder with 64 KiB chunks, beside decode, on a million characters (target 0.8×)', [
    ['text', 'decode, MB/s', 'pieces joined', 'pieces used in turn'],
    ...rows,
  ]);
}
