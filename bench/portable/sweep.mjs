// Runs on any host: each function at each size, as times the speed of the host's own routine for UTF-8.

import { decode, encode, encodedLength, encodeInto, isValid, transcode } from 'cesu8str';
import { MUtf8Encoder } from 'mutf-8';
import { generate } from '../texts.mjs';
import { median, time, use } from '../timing.mjs';

const [decoder, encoder] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextEncoder()];
const fatal = new TextDecoder('utf-8', { fatal: true });
const node = globalThis.process?.getBuiltinModule?.('node:buffer');

function repeated(bytes, count) {
  const all = new Uint8Array(count * bytes.length);
  for (let i = 0; i < count; i++) all.set(bytes, i * bytes.length);
  return all;
}

/** Text of about `size` bytes, and at least one character. Past 256 KiB it repeats. */
function sampleOf(script, size) {
  const most = Math.min(size, 1 << 18);
  const base = generate(script, most, size);
  const piece = [...base]
    .slice(0, Math.max(1, Math.round((most * most) / encoder.encode(base).length)))
    .join('');
  const [utf8, bytes] = [encoder, new MUtf8Encoder()].map((each) =>
    repeated(each.encode(piece), size / most),
  );
  return { utf8, bytes, text: decoder.decode(utf8) };
}

/** Ours, the host's, and whether a result of ours is right. Where the host has no such routine, it is the nearest. */
// prettier-ignore
const JOBS = {
  decode: ({ bytes, utf8, text }) => [() => decode(bytes, 'mutf-8'), () => decoder.decode(utf8), (result) => result === text],
  encode: ({ bytes, text }) => [() => encode(text, 'mutf-8'), () => encoder.encode(text), (result) => isSame(result, bytes)],
  encodeInto: ({ bytes, text }, target = new Uint8Array(3 * text.length)) => [
    () => encodeInto(text, target, 'mutf-8').written, () => encoder.encodeInto(text, target).written, (result) => isSame(target.subarray(0, result), bytes)],
  encodedLength: ({ bytes, text }) => [
    () => encodedLength(text, 'mutf-8'), node ? () => node.Buffer.byteLength(text) : () => encoder.encode(text), (result) => result === bytes.length],
  isValid: ({ bytes, utf8 }) => [() => isValid(bytes, 'mutf-8'), node ? () => node.isUtf8(utf8) : () => fatal.decode(utf8), (result) => result],
  transcode: ({ bytes, utf8 }) => [() => transcode(bytes, 'mutf-8', 'utf-8'), () => encoder.encode(decoder.decode(utf8)), (result) => isSame(result, utf8)],
};

const isSame = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);

function milliseconds(job) {
  const start = performance.now();
  use(job());
  return performance.now() - start;
}

/** A large job is not warmed up. The two take turns at going first. */
function ratioOfLarge(ours, native) {
  const turn = (i) =>
    i % 2 ? milliseconds(native) / milliseconds(ours) : 1 / (milliseconds(ours) / milliseconds(native));
  return median(Array.from({ length: 5 }, (_, i) => turn(i)));
}

export default function measure({ cells, isLarge }) {
  return cells.map(([job, script, size]) => {
    const [ours, native, isRight] = JOBS[job](sampleOf(script, size));
    const times = !isLarge && time({ ours, native }, { rounds: 9, milliseconds: 4, settleFor: 0 });
    const ratio = times ? times.native / times.ours : ratioOfLarge(ours, native);
    if (!isRight(ours())) throw new Error(`a wrong result from ${job} of ${size} bytes of ${script}`);
    return ratio;
  });
}
