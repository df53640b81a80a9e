// Browsers, and any host that has no more than the Web's standards.

import { unitsToString } from '../base/unit-list.js';
import { decodesUtf16 } from './conformance.js';
import { type Host, Reach, type UnitAccess } from './host.js';
import { accessByBuiltins } from './string-builtins.js';

export const WEB_HOST: Host = {
  accessUnits: (memory, capacity) => accessByBuiltins(memory, capacity) ?? accessPortably(memory),
  latin1Slice: null,
  isAscii: null,
  isUtf8: null,
  includes: null,
  compare: null,
  byteLength: null,
  spotsLatin1: false,
  // Of browsers only Firefox has this class. Any other way to a string of 64 letters takes it three times as long.
  decodesShortFaster: 'InternalError' in globalThis,
  decodesLongFaster: false,
  // Their UTF-8 routines are vectorised for runs of ASCII only.
  decodesFaster: Reach.MostlyAscii,
  encodesFaster: Reach.Ascii,
};

const newDecoder = (): TextDecoder => new TextDecoder('utf-16le', { fatal: true, ignoreBOM: true });

/** WebAssembly memory is little-endian, whatever the machine is. */
function accessPortably({ buffer }: WebAssembly.Memory): UnitAccess {
  const data = new DataView(buffer);
  const isTrusted = decodesUtf16((bytes) => newDecoder().decode(bytes));
  let decoder = isTrusted ? newDecoder() : null;
  return {
    read(start, count) {
      try {
        if (decoder) return decoder.decode(new Uint8Array(buffer, start, 2 * count));
      } catch {
        // TextDecoder cannot keep an unpaired surrogate. Some hosts leave a failed one in mid-character.
        decoder = newDecoder();
      }
      const units = new Uint16Array(count);
      for (let i = 0; i < count; i++) units[i] = data.getUint16(start + 2 * i, true);
      return unitsToString(units);
    },
    write(text, start) {
      for (let i = 0; i < text.length; i++) data.setUint16(start + 2 * i, text.charCodeAt(i), true);
    },
  };
}
