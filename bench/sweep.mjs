import { decode, encode } from 'cesu8str';
import { ratio, table } from './report.mjs';
import { cesu8, checked, mutf8 } from './rivals.mjs';
import { generate } from './texts.mjs';
import { time } from './timing.mjs';

const SMALL = [1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128];
const SIZES = [...SMALL, ...Array.from({ length: 10 }, (_, i) => 256 * 4 ** i)];
const SCRIPTS = ['latin', 'cyrillic', 'han', 'mixed'];

/** Text of about `size` bytes, and at least one character. Past a million characters it repeats. */
function textOf(script, size) {
  const base = generate(script, Math.min(size, 1 << 20), size);
  const text = base.repeat(Math.ceil(size / base.length));
  const length = Math.max(1, Math.round((size * base.length) / mutf8.encode(base).length));
  return Buffer.from(text.slice(0, length).toWellFormed()).toString();
}

function compare(script, size) {
  const text = textOf(script, size);
  const [m, c] = [Buffer.from(mutf8.encode(text)), cesu8.encode(text)];
  const times = time(
    checked({
      decode: [() => decode(m, 'mutf-8'), text],
      // It overflows the stack on long text.
      ...(size <= 1 << 16 && { 'decode by mutf-8': [() => mutf8.decode(m), text] }),
      'decode by iconv-lite': [() => cesu8.decode(c), text],
      encode: [() => encode(text, 'mutf-8'), m],
      'encode by mutf-8': [() => mutf8.encode(text), m],
      'encode by iconv-lite': [() => cesu8.encode(text), c],
    }),
    { rounds: size > 1 << 22 ? 1 : 5, milliseconds: 10, settleFor: size > 1 << 20 ? 0 : 250 },
  );
  return ['decode', 'encode'].map((job) => {
    const best = Math.min(times[`${job} by mutf-8`] ?? Infinity, times[`${job} by iconv-lite`]);
    return ratio(best / times[job], `${job} of ${size} bytes of ${script}`, 1);
  });
}

export function run() {
  const name = (size) =>
    size >= 1 << 20 ? `${size >> 20} MiB` : size >= 1024 ? `${size >> 10} KiB` : `${size} B`;
  table('Times as fast as the faster package, by size: decode, encode (target 1×)', [
    ['size', ...SCRIPTS],
    ...SIZES.map((size) => [name(size), ...SCRIPTS.map((script) => compare(script, size).join(', '))]),
  ]);
}
