// Runs on any host that has Buffer: one call for each short string, beside the host's call for UTF-8.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { decode, encode, encodeInto } from 'cesu8str';
import { DataInput, DataOutput } from 'cesu8str/data';
import { writeCString } from 'cesu8str/jni';
import { MUtf8Encoder } from 'mutf-8';
import { generate } from '../texts.mjs';
import { time, use } from '../timing.mjs';

/** A reader or writer serves this many strings, as one for a class file or a message would. */
const PER_BUFFER = 200;

export default function measure(texts) {
  const reference = new MUtf8Encoder();
  const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];
  const entries = texts.map((text) => reference.encode(text));
  const groups = [];
  for (let at = 0; at < texts.length; at += PER_BUFFER) groups.push(texts.slice(at, at + PER_BUFFER));
  const record = (bytes) => [Uint8Array.of(bytes.length >> 8, bytes.length), bytes];
  const buffers = groups.map((group) =>
    Buffer.concat(group.flatMap((text) => record(reference.encode(text)))),
  );
  const target = new Uint8Array(1 << 18);

  groups.forEach((group, i) => {
    const [input, output] = [new DataInput(buffers[i]), new DataOutput()];
    for (const text of group) (assert.equal(input.readUTF(), text), output.writeUTF(text));
    assert(buffers[i].equals(output.toBytes()));
  });
  texts.forEach((text, i) => {
    assert.deepEqual(target.subarray(0, encodeInto(text, target, 'mutf-8').written), entries[i]);
    assert.deepEqual(target.subarray(0, writeCString(text, target) - 1), entries[i]);
  });

  // Each job has a loop of its own, so that the engine can inline its one call, as it would in a user's program.
  // prettier-ignore
  const times = time({
    readUTF() { for (const buffer of buffers) for (const input = new DataInput(buffer); input.remaining > 0;) use(input.readUTF()); },
    bufferToString() { for (const buffer of buffers) for (let at = 0; at < buffer.length;) use(buffer.toString('utf8', at + 2, (at += 2 + buffer.readUInt16BE(at)))); },
    writeUTF() { for (const group of groups) { const output = new DataOutput(); for (const text of group) output.writeUTF(text); use(output); } },
    bufferWrite() { groups.forEach((group, i) => { const buffer = Buffer.allocUnsafe(buffers[i].length); let at = 0; for (const text of group) { const length = buffer.write(text, at + 2); buffer.writeUInt16BE(length, at); at += 2 + length; } use(buffer); }); },
    encodeInto() { for (const text of texts) use(encodeInto(text, target, 'mutf-8').written); },
    writeCString() { for (const text of texts) use(writeCString(text, target)); },
    nativeEncodeInto() { for (const text of texts) use(encoder.encodeInto(text, target).written); },
    decode() { for (const bytes of entries) use(decode(bytes, 'mutf-8')); },
    nativeDecode() { for (const bytes of entries) use(decoder.decode(bytes)); },
    encode() { for (const text of texts) use(encode(text, 'mutf-8')); },
    nativeEncode() { for (const text of texts) use(encoder.encode(text)); },
  }, { rounds: 15, milliseconds: 20, settleFor: 0 });
  for (const job of Object.keys(times)) times[job] /= texts.length;

  const clean = reference.encode(generate('cyrillic', 18_000));
  const damaged = clean.with(clean.indexOf(0x20, clean.length >> 1), 0xff);
  const lossy = { lossy: true };
  assert.equal(decode(damaged, 'mutf-8', lossy), decoder.decode(damaged));
  const jobs = {
    damaged: () => decode(damaged, 'mutf-8', lossy),
    clean: () => decode(clean, 'mutf-8', lossy),
  };
  for (const script of ['latin', 'cyrillic']) {
    for (const length of [200, 2000]) {
      const text = decoder.decode(encoder.encode(generate(script, length)));
      jobs[`${script} ${length}`] = () => encodeInto(text, target, 'mutf-8').written;
      jobs[`native ${script} ${length}`] = () => encoder.encodeInto(text, target).written;
    }
  }
  return { ...times, ...time(jobs, { rounds: 15, milliseconds: 20, settleFor: 0 }) };
}
