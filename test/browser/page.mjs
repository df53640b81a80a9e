// Runs in the browser, on the ES module build as it is published.

import { readConstantPool } from '/dist/esm/classfile/index.js';
import { DataInput, DataOutput } from '/dist/esm/data/index.js';
import * as library from '/dist/esm/index.js';
import { fromCString, toCString } from '/dist/esm/jni/index.js';
import { deserialize } from '/dist/esm/serialization/index.js';

const { decode, encode, transcode, validate, DecoderStream, EncoderStream, TranscoderStream } = library;
const load = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
const units = (text) =>
  Array.from({ length: text.length }, (_, i) => text.charCodeAt(i).toString(16).padStart(4, '0')).join('');
const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

async function piped(whole, ...transforms) {
  let stream = new ReadableStream({
    start(controller) {
      for (let at = 0; at < whole.length; at += 4099) controller.enqueue(whole.slice(at, at + 4099));
      controller.close();
    },
  });
  for (const transform of transforms) stream = stream.pipeThrough(transform);
  const pieces = [];
  for await (const piece of stream) pieces.push(piece);
  return pieces;
}

async function convert(name) {
  const bytes = await load(`/text/${name}`);
  const text = decode(bytes, 'mutf-8');
  return {
    text: units(text),
    mutf8: hex(encode(text, 'mutf-8')),
    utf8: hex(transcode(bytes, 'mutf-8', 'utf-8', { lossy: true })),
    streamedText: units((await piped(bytes, new DecoderStream('mutf-8'))).join('')),
    streamedUtf8: (
      await piped(text, new EncoderStream('mutf-8'), new TranscoderStream('mutf-8', 'utf-8', { lossy: true }))
    )
      .map(hex)
      .join(''),
    errorAt: validate([...bytes, 0xff], 'mutf-8').validUpTo,
  };
}

async function readFormats() {
  const [session] = deserialize(await load('/fixtures/streams/session.ser'));
  return {
    backend: library.backend(),
    literal: units(readConstantPool(await load('/fixtures/classes/sample/Greeter.class')).literals()[3]),
    session: [session.get('user'), session.get('visits'), session.get('cursor').fields.label],
    others: [
      fromCString(toCString('\0😀')),
      new DataInput(new DataOutput().writeUTF('\0😀').toBytes()).readUTF(),
    ],
  };
}

// The page does the work, because code that the test evaluates would not be bound by its security policy.
const names = new URL(location).searchParams.getAll('text');
window.results = Promise.all([readFormats(), ...names.map(convert)]);
