// A routine of the host may be a polyfill that checks nothing. None is used until it has given these answers,
// which are those of the Encoding Standard.

import { fromHexDigits } from '../base/bytes.js';

/** A BOM, NUL, and the first and last character of each length. */
const SOUND = 'efbbbf007fc280dfbfe0a080ed9fbfefbfbff0908080f48fbfbf';
const SOUND_TEXT = '\ufeff\0\x7f\x80\u07ff\u0800\ud7ff\uffff\u{10000}\u{10ffff}';

/** Each kind of fault: stray and missing continuations, overlong forms, surrogates, and too high a value. */
const FAULTS =
  '80 ff c080 c1a1 c341 e24141 e28241 e09fbf eda080 edbfbf eda0bdedb880 f08fbfbf f09f9841 f4908080 f5808080 c3 e282 f09f98';

/** A vectorised routine has a path of its own for input as long as this. */
function afterAscii(hex: string): Uint8Array {
  const bytes = new Uint8Array(65 + hex.length / 2).fill(0x61, 0, 65);
  bytes.set(fromHexDigits(hex), 65);
  return bytes;
}

const answers = (test: () => boolean): boolean => {
  try {
    return test();
  } catch {
    return false;
  }
};

export function decodesUtf8(decode: (bytes: Uint8Array) => string): boolean {
  const isMarked = (fault: string): boolean => decode(afterAscii(fault))[65] === '\ufffd';
  return answers(
    () => decode(fromHexDigits(`61${SOUND}`).subarray(1)) === SOUND_TEXT && FAULTS.split(' ').every(isMarked),
  );
}

export function validatesUtf8(isUtf8: (bytes: Uint8Array) => boolean): boolean {
  return answers(
    () => isUtf8(afterAscii(SOUND)) && !FAULTS.split(' ').some((fault) => isUtf8(afterAscii(fault))),
  );
}

type EncodeInto = (text: string, target: Uint8Array) => { read: number; written: number };

export function encodesUtf8(encodeInto: EncodeInto): boolean {
  return answers(() => encodesEveryKind(encodeInto) && stopsWhereFull(encodeInto));
}

/** An unpaired surrogate must become U+FFFD. */
function encodesEveryKind(encodeInto: EncodeInto): boolean {
  const text = `${SOUND_TEXT}\udc00a\ud800`;
  const expected = fromHexDigits(`${SOUND}efbfbd61efbfbd`);
  const target = new Uint8Array(64).subarray(1);
  const { read, written } = encodeInto(text, target);
  return (
    read === text.length && written === expected.length && expected.every((byte, i) => byte === target[i])
  );
}

/** Where there is room for half of the last character, none of it may be written or counted. */
function stopsWhereFull(encodeInto: EncodeInto): boolean {
  const target = new Uint8Array(66);
  const { read, written } = encodeInto(`${'a'.repeat(65)}\xe9`, target);
  return read === 65 && written === 65 && target[65] === 0;
}

export function measuresUtf8(byteLength: (text: string) => number): boolean {
  return answers(() => byteLength(SOUND_TEXT) === SOUND.length / 2 && byteLength('a\xe9') === 3);
}

/** It must throw on an unpaired surrogate, or keep it. */
export function decodesUtf16(decode: (bytes: Uint8Array) => string): boolean {
  const bytesOf = (text: string): Uint8Array =>
    Uint8Array.from({ length: 2 * text.length }, (_, i) => text.charCodeAt(i >> 1) >> (8 * (i & 1)));
  const isChanged = (text: string): boolean => answers(() => decode(bytesOf(text)) !== text);
  return (
    answers(() => decode(bytesOf(SOUND_TEXT)) === SOUND_TEXT) &&
    !['\ud800a', '\udc00a', 'a\ud800'].some(isChanged)
  );
}

/** Buffer's own slice and write methods skip `toString`'s dispatch, and work on any Uint8Array. */
export interface BufferRoutines {
  readonly isAscii: (bytes: Uint8Array) => boolean;
  readonly latin1Slice: (this: Uint8Array, start: number, end: number) => string;
  readonly ucs2Slice: (this: Uint8Array, start: number, end: number) => string;
  readonly ucs2Write: (this: Uint8Array, text: string, offset: number, length: number) => number;
  /** Unlike `Uint8Array.prototype.indexOf`, this is `memchr`. */
  readonly indexOf: (this: Uint8Array, byte: number) => number;
}

export function areNodes({ isAscii, latin1Slice, ucs2Slice, ucs2Write, indexOf }: BufferRoutines): boolean {
  const [text, bytes] = ['\ufeff\udc80\0\ud800', new Uint8Array(12).subarray(2)];
  return answers(
    () =>
      isAscii(bytes) &&
      ucs2Write.call(bytes, text, 0, 8) === 8 &&
      ucs2Slice.call(bytes, 0, 8) === text &&
      latin1Slice.call(bytes, 1, 5) === '\xfe\x80\xdc\0' &&
      indexOf.call(bytes, 0) === 4 &&
      !isAscii(bytes),
  );
}

/** It must take plain views, heed their offsets, and see a difference in the last of many bytes. */
export function comparesBytes(compare: (a: Uint8Array, b: Uint8Array) => number): boolean {
  const shifted = fromHexDigits(`00${'61'.repeat(65)}80`).subarray(1);
  return answers(() => compare(shifted, afterAscii('80')) === 0 && compare(shifted, afterAscii('81')) !== 0);
}
