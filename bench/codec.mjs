import { isUtf8 } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode, isValid, transcode } from 'cesu8str';
import { DataOutput } from 'cesu8str/data';
import { loadTexts } from './corpus.mjs';
import { folder, java } from './java.mjs';
import { ratio, speed, table } from './report.mjs';
import { cesu8, checked, mutf8 } from './rivals.mjs';
import { time } from './timing.mjs';

function jobsFor(text) {
  const [m, c, u] = [Buffer.from(mutf8.encode(text)), cesu8.encode(text), Buffer.from(text)];
  const [decoder, encoder] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextEncoder()];
  const copy = new Uint8Array(m.length);
  return checked({
    decode: [() => decode(m, 'mutf-8'), text],
    'decode cesu-8': [() => decode(c, 'cesu-8'), text],
    'mutf-8 decode': [() => mutf8.decode(m), text],
    'iconv-lite decode': [() => cesu8.decode(c), text],
    TextDecoder: [() => decoder.decode(u), text],
    encode: [() => encode(text, 'mutf-8'), m],
    'encode cesu-8': [() => encode(text, 'cesu-8'), c],
    'mutf-8 encode': [() => mutf8.encode(text), m],
    'iconv-lite encode': [() => cesu8.encode(text), c],
    TextEncoder: [() => encoder.encode(text), u],
    'transcode to utf-8': [() => transcode(m, 'mutf-8', 'utf-8'), u],
    'transcode cesu-8 to utf-8': [() => transcode(c, 'cesu-8', 'utf-8'), u],
    'mutf-8 decode, Buffer.from': [() => Buffer.from(mutf8.decode(m)), u],
    'iconv-lite decode, Buffer.from': [() => Buffer.from(cesu8.decode(c)), u],
    'transcode from utf-8': [() => transcode(u, 'utf-8', 'mutf-8'), m],
    'toString, mutf-8 encode': [() => mutf8.encode(u.toString()), m],
    'toString, iconv-lite encode': [() => cesu8.encode(u.toString()), c],
    isValid: [() => isValid(m, 'mutf-8'), true],
    'isValid cesu-8': [() => isValid(c, 'cesu-8'), true],
    isUtf8: [() => isUtf8(u), true],
    'memory copy': [() => (copy.set(m), copy), m],
    'copy to a new array': [() => new Uint8Array(m), m],
  });
}

const DECODERS = ['mutf-8 decode', 'iconv-lite decode'];
const ENCODERS = ['mutf-8 encode', 'iconv-lite encode'];
const TO_UTF8 = DECODERS.map((name) => `${name}, Buffer.from`);

/** A label, our job, and the jobs of which the fastest is compared with it. */
const COMPARISONS = [
  ['decode / package', 'decode', DECODERS],
  ['decode / TextDecoder', 'decode', ['TextDecoder']],
  ['encode / package', 'encode', ENCODERS],
  ['transcode to utf-8 / package', 'transcode to utf-8', TO_UTF8],
  ['isValid / isUtf8', 'isValid', ['isUtf8']],
  ['cesu-8 decode / package', 'decode cesu-8', DECODERS],
  ['cesu-8 encode / package', 'encode cesu-8', ENCODERS],
  ['cesu-8 transcode to utf-8 / package', 'transcode cesu-8 to utf-8', TO_UTF8],
  ['cesu-8 isValid / isUtf8', 'isValid cesu-8', ['isUtf8']],
  ['transcode from utf-8 / package', 'transcode from utf-8', ENCODERS.map((name) => `toString, ${name}`)],
];

/** Adds the JDK's times. A record holds at most 65,535 bytes, so a text goes in several. */
function timeJdk(results) {
  const paths = results.map(({ text }, i) => {
    const output = new DataOutput();
    for (const piece of text.match(/[^]{1,20000}/g)) output.writeUTF(piece);
    const path = join(folder, `${i}.utf`);
    writeFileSync(path, output.toBytes());
    return path;
  });
  java('UtfBench', ...paths)
    .trim()
    .split('\n')
    .forEach((line, i) => {
      [results[i].times['JDK readUTF'], results[i].times['JDK writeUTF']] = line.split(' ').map(Number);
    });
}

export function run({ corpus }) {
  const results = loadTexts(corpus).map(([name, text]) => ({
    name,
    text,
    size: mutf8.encode(text).length,
    times: time(jobsFor(text)),
  }));
  try {
    timeJdk(results);
  } catch (error) {
    console.log(`\nThe JDK's rows are left out: ${error.message}`);
  }

  const names = results.map(({ name }) => name);
  table('MB/s, counting the text in mutf-8 in every row', [
    ['job', ...names],
    ...Object.keys(results[0].times).map((job) => [
      job,
      ...results.map(({ size, times }) => speed(size, times[job])),
    ]),
  ]);
  table('Times as fast, on the same text; "package" is the faster of mutf-8 and iconv-lite', [
    ['comparison', ...names],
    ...COMPARISONS.map(([label, ours, theirs]) => [
      label,
      ...results.map(({ times }) => ratio(Math.min(...theirs.map((job) => times[job])) / times[ours])),
    ]),
  ]);
}
