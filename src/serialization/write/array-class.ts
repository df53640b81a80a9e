// Array classes. Java checks no array's serialVersionUID, but it writes the default one, and so do we.

import { DataOutput } from '../../data/data-output.js';
import { dataViewOf } from '../../format/cursor.js';
import { javaClass } from '../model/java-class.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';

/** An array of a public type is public, final and abstract. */
const MODIFIERS = 0x411;

const MAX_CACHED = 256;
const classes = /* @__PURE__ */ new Map<string, JavaClass>();

/** The default is the start of the SHA-1 of the name and modifiers, with its first byte lowest (specification, 4.6). */
export function arrayClass(name: string): JavaClass {
  let type = classes.get(name);
  if (type) return type;
  const digest = sha1(new DataOutput().writeUTF(name).writeInt(MODIFIERS));
  type = javaClass(name, digest.getBigInt64(0, true), Sc.Serializable);
  if (classes.size === MAX_CACHED) classes.clear();
  classes.set(name, type);
  return type;
}

/** FIPS 180-4. The Web's own digest is asynchronous. It pads `message` in place. */
function sha1(message: DataOutput): DataView {
  const bits = BigInt(8 * message.size);
  message.writeByte(0x80);
  while (message.size % 64 !== 56) message.writeByte(0);
  const data = dataViewOf(message.writeLong(bits).toBytes());
  const rotate = (word: number, count: number): number => (word << count) | (word >>> (32 - count));
  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0);
  const w = new Int32Array(80);
  for (let at = 0; at < data.byteLength; at += 64) {
    let [a, b, c, d, e] = state;
    for (let t = 0; t < 80; t++) {
      w[t] = t < 16 ? data.getInt32(at + 4 * t) : rotate(w[t - 3] ^ w[t - 8] ^ w[t - 14] ^ w[t - 16], 1);
      const round = Math.floor(t / 20);
      const mixed = mix(round, b, c, d);
      const constant = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6][round];
      [a, b, c, d, e] = [(rotate(a, 5) + mixed + e + constant + w[t]) | 0, a, rotate(b, 30), c, d];
    }
    for (const [i, word] of [a, b, c, d, e].entries()) state[i] += word;
  }
  return dataViewOf(state.reduce((out, word) => out.writeInt(word), new DataOutput()).toBytes());
}

/** SHA-1's function for each of its four rounds: choice, parity, majority and parity. */
function mix(round: number, b: number, c: number, d: number): number {
  if (round === 0) return (b & c) | (~b & d);
  return round === 2 ? (b & c) | (b & d) | (c & d) : b ^ c ^ d;
}
