// Whether the bytes after a stream's header are the well-formed start of an item. Four bytes alone are in any
// large body of keys or images by chance.

import { isValid } from '../../codec/validate.js';
import { Tc } from '../../serialization/model/protocol.js';

/** `'too short'` means that more of the bytes could still make it a stream. */
export type Verdict = 'stream' | 'other' | 'too short';

/** So many bytes of a long name, string or block stand for all of it. */
const ENOUGH = 32;

/** `bytes` start after the header. */
export function judgeFirstItem(bytes: Buffer): Verdict {
  const start = bytes.findIndex((tag) => tag !== Tc.Reset && tag !== Tc.Exception);
  if (start < 0) return 'too short';
  const rest = bytes.subarray(start + 1);
  switch (bytes[start]) {
    case Tc.Null:
      return 'stream';
    case Tc.String:
      return judgeCounted(rest, 2, isText);
    case Tc.LongString:
      return judgeCounted(rest, 8, isText);
    case Tc.BlockData:
      return judgeCounted(rest, 1, () => true);
    case Tc.BlockDataLong:
      return judgeCounted(rest, 4, () => true);
    case Tc.Object:
    case Tc.Array:
    case Tc.Class:
    case Tc.Enum:
      return judgeDescriptor(rest);
    default:
      return judgeDescriptor(bytes.subarray(start));
  }
}

function judgeDescriptor(bytes: Buffer): Verdict {
  if (bytes.length === 0) return 'too short';
  if (bytes[0] === Tc.ClassDesc) return judgeCounted(bytes.subarray(1), 2, isName);
  // The number of a proxy's interfaces is an int, and at most 65,535.
  if (bytes[0] === Tc.ProxyClassDesc) return judgeCounted(bytes.subarray(1), 4, () => true);
  return 'other';
}

/** `bytes` start with a length of `size` bytes. `isRight` judges the start of what that counts. */
function judgeCounted(bytes: Buffer, size: number, isRight: (body: Buffer) => boolean): Verdict {
  if (bytes.length < size) return 'too short';
  const length = bytes.subarray(0, size).reduce((sum, byte) => 256 * sum + byte, 0);
  if (length >= 2 ** 31) return 'other';
  const wanted = Math.min(length, ENOUGH);
  const body = bytes.subarray(size, size + wanted);
  if (body.length < wanted) return 'too short';
  return isRight(body) ? 'stream' : 'other';
}

/** The last character may be cut. The check is as loose as the readers' options can make it. */
function isText(body: Buffer): boolean {
  const cuts = body.length < ENOUGH ? [0] : [0, 1, 2, 3];
  const tolerate = ['raw-nul', 'overlong', 'four-byte'] as const;
  return cuts.some((cut) => isValid(body.subarray(0, body.length - cut), 'mutf-8', { tolerate }));
}

function isName(body: Buffer): boolean {
  return body.length > 0 && body.every((byte) => byte >= 0x20) && isText(body);
}
