// Runs on any host, against the built package. Every expected value comes in from hosts.test.ts.

import * as core from 'cesu8str';
import { readConstantPool, rewriteLiterals } from 'cesu8str/classfile';
import { DataInput, DataOutput } from 'cesu8str/data';
import { readDexStrings } from 'cesu8str/dex';
import { fromCString, toCString, writeCString } from 'cesu8str/jni';
import * as objects from 'cesu8str/serialization';

const toBytes = (base64) => Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));

const utf8Of = (text) => Uint8Array.from(unescape(encodeURIComponent(text)), (char) => char.charCodeAt(0));

function isSame(a, b) {
  if (typeof a !== 'object' || a === null) return Object.is(a, b);
  return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
}

function streamOf(whole, size) {
  return new ReadableStream({
    start(controller) {
      for (let at = 0; at < whole.length; at += size) controller.enqueue(whole.slice(at, at + size));
      controller.close();
    },
  });
}

async function collect(source) {
  const items = [];
  for await (const item of source) items.push(item);
  return items;
}

function checkReading(check, cases) {
  for (const [name, encoding, input, text, errorAt, utf8] of cases) {
    const bytes = toBytes(input);
    check(`isValid ${name}`, core.isValid(bytes, encoding), errorAt === null);
    check(`decode ${name}`, core.decode(bytes, encoding, { lossy: true }), text);
    check(`validate ${name}`, core.validate(bytes, encoding)?.validUpTo ?? null, errorAt);
    check(`transcode ${name}`, core.transcode(bytes, encoding, 'utf-8', { lossy: true }), toBytes(utf8));
  }
}

function checkWriting(check, cases) {
  for (const [name, encoding, text, output] of cases) {
    const bytes = toBytes(output);
    check(`encode ${name}`, core.encode(text, encoding, { lossy: true }), bytes);
    check(`encodedLength ${name}`, core.encodedLength(text, encoding), bytes.length);
    const target = new Uint8Array(3 * text.length + 1);
    check(
      `encodeInto ${name}`,
      target.subarray(0, core.encodeInto(text, target, encoding, { lossy: true }).written),
      bytes,
    );
    check(`encodeInto leaves the rest, ${name}`, target.subarray(bytes.length).some(Boolean), false);
    if (encoding !== 'mutf-8') continue;
    check(`writeCString ${name}`, target.subarray(0, writeCString(text, target) - 1), bytes);
    check(`fromCString ${name}`, fromCString(toCString(text)), text);
    check(`Cesu8Str ${name}`, core.Cesu8Str.fromCesu8(bytes, encoding).toMut().push('').toString(), text);
    check(`MUtf8Decoder ${name}`, new core.MUtf8Decoder('mutf-8', { ignoreBOM: true }).decode(bytes), text);
  }
}

/** Some hosts' own routines refuse memory that is shared or can be resized. */
function checkMemory(check) {
  const text = 'un café au lait '.repeat(100);
  const bytes = utf8Of(text);
  const buffers = [
    new ArrayBuffer(bytes.length, { maxByteLength: 1e6 }),
    ...(globalThis.SharedArrayBuffer ? [new SharedArrayBuffer(bytes.length)] : []),
  ];
  for (const buffer of buffers) {
    core.encodeInto(text, buffer, 'mutf-8');
    check('unusual memory', [new Uint8Array(buffer), core.decode(buffer, 'mutf-8')], [bytes, text]);
  }
}

async function checkStreams(check, text, mutf8) {
  const encoded = streamOf(text, 1001).pipeThrough(new core.EncoderStream('mutf-8'));
  check(
    'EncoderStream',
    (await collect(encoded)).flatMap((chunk) => [...chunk]),
    mutf8,
  );
  const transcoded = streamOf(mutf8, 1001).pipeThrough(new core.TranscoderStream('mutf-8', 'cesu-8'));
  check(
    'DecoderStream',
    (await collect(transcoded.pipeThrough(new core.DecoderStream('cesu-8')))).join(''),
    text,
  );
  check(
    'readCodePoints',
    (await collect(core.readCodePoints(streamOf(mutf8, 7), 'mutf-8'))).length,
    [...text].length,
  );
  check('a real TransformStream', new core.DecoderStream('utf-8') instanceof TransformStream, true);

  const node = globalThis.process?.getBuiltinModule?.('node:stream');
  if (!node) return;
  const pieces = [];
  const sink = new node.Writable({ write: (chunk, _encoding, done) => (pieces.push(...chunk), done()) });
  await node.promises.pipeline(
    node.Readable.from([mutf8]),
    new core.TranscoderStream('mutf-8', 'utf-8'),
    sink,
  );
  check('pipeline()', pieces, utf8Of(text));
}

async function checkFormats(check, { greeter, literals, dex, dexStrings, records, recordTexts, streams }) {
  check(
    'literals',
    readConstantPool(rewriteLiterals(toBytes(greeter), (text) => `${text}!`)).literals(),
    literals.map((text) => `${text}!`),
  );
  check(
    'strings',
    literals.every((text) => readConstantPool(toBytes(greeter)).strings().includes(text)),
    true,
  );
  check('DEX', readDexStrings(toBytes(dex)).strings(), dexStrings);
  const input = new DataInput(toBytes(records));
  check(
    'readUTF',
    recordTexts.map(() => input.readUTF()),
    recordTexts,
  );
  check(
    'writeUTF',
    recordTexts.reduce((output, text) => output.writeUTF(text), new DataOutput()).toBytes(),
    toBytes(records),
  );

  for (const [name, stream, json] of streams) {
    const bytes = toBytes(stream);
    const options = { converters: objects.extendedConverters };
    check(`deserialize ${name}`, objects.toJson(objects.deserialize(bytes, options)), json);
    check(`ObjectInput ${name}`, objects.toJson([...new objects.ObjectInput(bytes, options)]), json);
    check(
      `readObjects ${name}`,
      objects.toJson(await collect(objects.readObjects(streamOf(bytes, 50), options))),
      json,
    );
    check(`writeObjectStream ${name}`, objects.writeObjectStream(objects.parseObjectStream(bytes)), bytes);
    const document = new objects.ObjectDocument(bytes);
    check(`ObjectDocument ${name}`, [objects.toJson(document.items), document.toBytes()], [json, bytes]);
  }
}

export default async function run({ reading, writing, text, mutf8, formats, written }) {
  const failures = [];
  let checks = 0;
  const check = (name, actual, expected) => void (checks++, isSame(actual, expected) || failures.push(name));
  // The first few come before the kernels are compiled.
  checkReading(check, reading.slice(0, 50));
  const backend = core.backend();
  checkReading(check, reading);
  checkWriting(check, writing);
  checkMemory(check);
  await checkStreams(check, text, toBytes(mutf8));
  await checkFormats(check, formats);
  for (const [name, stream] of written) {
    check(
      `serialize ${name}`,
      objects.serialize(objects.deserialize(toBytes(stream), { exact: true })[0]),
      toBytes(stream),
    );
  }
  return { backend, checks, failures: failures.slice(0, 10) };
}
