// Runs on any host: every call that takes or gives text, from its first use until the engine has optimised it.
// Optimised code reads strings and calls the host in other ways than the interpreter does, so each result is checked,
// and not only the last. Every expected value comes in from hot.test.ts.

import * as core from 'cesu8str';
import { readConstantPool, rewriteLiterals } from 'cesu8str/classfile';
import { DataInput, DataOutput } from 'cesu8str/data';
import { borrowCString, fromCString, toCString, writeCString } from 'cesu8str/jni';
import { deserialize, ObjectDocument, ObjectOutput, serialize } from 'cesu8str/serialization';

const GUARD = 0x55;
const MARGIN = 16;
const LOSSY = { lossy: true };

/** The ways in which an engine can hold one text. The neighbours of a slice would complete half a pair at its ends. */
const HOLDERS = {
  flat: (text) => JSON.parse(JSON.stringify(text)),
  'a rope': (text) => text.slice(0, text.length >> 1) + text.slice(text.length >> 1),
  'a slice of a one-byte string': (text) => [`é`, text, `é\0`].join('').slice(1, -2),
  'a slice of a two-byte string': (text) => ['\ud83d', text, '\ude00 more'].join('').slice(1, -6),
  'a property name': (text) => Object.keys({ [text]: 0 })[0],
};

function areSameBytes(actual, expected) {
  if (actual.length !== expected.length) return false;
  for (let i = 0; i < actual.length; i++) if (actual[i] !== expected[i]) return false;
  return true;
}

/** Whether `write` puts `expected` at `offset` in a target of this size, and changes no other byte in or around it. */
function writesOnly(expected, size, offset, write) {
  const memory = new Uint8Array(MARGIN + size + MARGIN).fill(GUARD);
  const wanted = memory.slice();
  wanted.set(expected, MARGIN + offset);
  return write(memory.subarray(MARGIN, MARGIN + size)) && areSameBytes(memory, wanted);
}

function throwsAt(offset, action) {
  try {
    action();
    return false;
  } catch (error) {
    return error instanceof core.Cesu8Error && error.validUpTo === offset;
  }
}

/** `fitting` is how much of the text fits in `size` bytes. */
function encodesInto(text, encoding, options, bytes, { size, ...fitting }) {
  return writesOnly(bytes.subarray(0, fitting.written), size, 0, (target) => {
    const { read, written } = core.encodeInto(text, target, encoding, options);
    return read === fitting.read && written === fitting.written;
  });
}

function callsFor(encoding) {
  const variant = encoding === 'utf-8' ? 'cesu-8' : encoding;
  const calls = {
    encode(text, { [encoding]: { bytes, faultAt } }) {
      if (faultAt === null) return areSameBytes(core.encode(text, encoding), bytes);
      return throwsAt(faultAt, () => core.encode(text, encoding));
    },
    'lossy encode': (text, { [encoding]: { bytes } }) =>
      areSameBytes(core.encode(text, encoding, LOSSY), bytes),
    encodedLength: (text, { [encoding]: { bytes } }) => core.encodedLength(text, encoding) === bytes.length,
    encodeInto(text, { [encoding]: { bytes, faultAt, fittings } }) {
      const [ample] = fittings;
      if (faultAt === null) return encodesInto(text, encoding, undefined, bytes, ample);
      return writesOnly([], ample.size, 0, (target) =>
        throwsAt(faultAt, () => core.encodeInto(text, target, encoding)),
      );
    },
    'lossy encodeInto': (text, { [encoding]: { bytes, fittings } }) =>
      fittings.every((fitting) => encodesInto(text, encoding, LOSSY, bytes, fitting)),
    Encoder(text, { [encoding]: { bytes } }) {
      const encoder = new core.Encoder(encoding, LOSSY);
      const first = encoder.encode(text, { stream: true });
      return areSameBytes([...first, ...encoder.encode()], bytes);
    },
    'Cesu8Str.from': (text, { [variant]: { bytes } }) =>
      areSameBytes(core.Cesu8Str.from(text, variant, LOSSY).bytes, bytes),
    decode: (_text, { [encoding]: { bytes, decoded } }) => core.decode(bytes, encoding) === decoded,
    Decoder(_text, { [encoding]: { bytes, decoded } }) {
      const decoder = new core.Decoder(encoding);
      return (
        decoder.decode(bytes.subarray(0, 7), { stream: true }) + decoder.decode(bytes.subarray(7)) === decoded
      );
    },
    chunks: (_text, { [encoding]: { bytes, decoded } }) =>
      [...core.chunks(bytes, encoding)][0].valid === decoded,
  };
  return Object.entries(calls).map(([name, call]) => [`${name} in ${encoding}`, call]);
}

const MODIFIED_CALLS = {
  toCString: (text, { cString }) => areSameBytes(toCString(text), cString),
  writeCString: (text, { cString }) =>
    [0, 5].every((offset) =>
      [cString.length, 3 * text.length + 1].every((room) =>
        writesOnly(
          cString,
          offset + room,
          offset,
          (target) => writeCString(text, target, offset) === cString.length,
        ),
      ),
    ),
  fromCString: (text, { cString }) => fromCString(cString) === text && `${borrowCString(cString)}` === text,
  writeUTF: (text, { record }) => areSameBytes(new DataOutput().writeUTF(text).toBytes(), record),
  readUTF: (text, { record }) => new DataInput(record).readUTF() === text,
  writeChars: (text, { chars }) => areSameBytes(new DataOutput().writeChars(text).toBytes(), chars),
  MUtf8Encoder: (text, { 'mutf-8': { bytes } }) => areSameBytes(new core.MUtf8Encoder().encode(text), bytes),
  MUtf8Decoder: (text, { 'mutf-8': { bytes } }) => new core.MUtf8Decoder().decode(bytes) === text,
  Cesu8Str(text, { 'mutf-8': { bytes } }) {
    const string = core.Cesu8Str.fromCesu8(bytes, 'mutf-8');
    return (
      string.equals(text) && string.startsWith(text) && string.indexOf(text) === 0 && `${string}` === text
    );
  },
  'searching a Cesu8Str': (text, { 'mutf-8': { bytes }, searches }) => {
    const string = core.Cesu8Str.fromCesu8(bytes, 'mutf-8');
    return searches.every(({ start, end, offset }) => string.indexOf(text.slice(start, end)) === offset);
  },
  'comparing a Cesu8Str'(text, { 'mutf-8': { bytes }, others }) {
    const string = core.Cesu8Str.fromCesu8(bytes, 'mutf-8');
    const agrees = (other, order) =>
      string.compareTo(other) === order && string.equals(other) === (order === 0);
    return (
      string.endsWith(text) &&
      others.every(
        (other) =>
          agrees(other.text, other.order) &&
          agrees(core.Cesu8Str.fromCesu8(other.bytes, 'mutf-8'), other.order),
      )
    );
  },
  'Cesu8Str.fromUtf8': (_text, { 'utf-8': utf8, 'cesu-8': { bytes } }) =>
    areSameBytes(core.Cesu8Str.fromUtf8(utf8.bytes, 'cesu-8').bytes, bytes),
  Cesu8String: (text, { 'mutf-8': { bytes } }) =>
    areSameBytes(core.Cesu8Str.from('', 'mutf-8').toMut().push(text).toCesu8Str().bytes, bytes),
  serialize: (text, { stream }) => areSameBytes(serialize(text), stream),
  ObjectOutput: (text, { stream }) => areSameBytes(new ObjectOutput().writeObject(text).take(), stream),
  deserialize: (text, { stream }) => deserialize(stream)[0] === text,
  ObjectDocument(text, { stream }) {
    const document = new ObjectDocument([0xac, 0xed, 0, 5, 0x74, 0, 0]);
    document.items[0] = text;
    return areSameBytes(document.toBytes(), stream);
  },
  rewriteLiterals: (text, { classFile }) =>
    readConstantPool(rewriteLiterals(classFile, () => text)).literals()[0] === text,
};

const CALLS = [...['utf-8', 'cesu-8', 'mutf-8'].flatMap(callsFor), ...Object.entries(MODIFIED_CALLS)];

/** JSON has brought each list of bytes as an array of numbers. */
function withBytes(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return typeof value[0] === 'number' ? Uint8Array.from(value) : value.map(withBytes);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withBytes(each)]));
}

/**
 * Each phase gives its samples to every call, `rounds` times over. A phase of one kind of text lets the engine specialise
 * on that kind, as it does in a real program, and the next phase then meets that code.
 */
export default function run({ phases, classFile }) {
  const failures = new Map();
  let checks = 0;
  for (const { rounds, holders = Object.keys(HOLDERS), only, samples } of phases) {
    const calls = CALLS.filter(([name]) => only === undefined || only.includes(name));
    const cases = samples.map((sample) => withBytes({ ...sample, classFile }));
    for (let round = 0; round < rounds; round++) {
      const holder = holders[round % holders.length];
      for (const expected of cases) {
        for (const [name, call] of calls) {
          checks++;
          let problem;
          try {
            if (!call(HOLDERS[holder](expected.text), expected)) problem = 'is wrong';
          } catch (error) {
            problem = `throws ${error}`;
          }
          if (problem === undefined || failures.has(name)) continue;
          failures.set(name, `${name} ${problem} in round ${round}, for ${expected.name} held as ${holder}`);
        }
      }
    }
  }
  return { checks, failures: [...failures.values()] };
}
