// The constants of java.io.ObjectStreamConstants.

export const enum Tc {
  /** No tag: the input has ended. */
  None = 0,
  Null = 0x70,
  Reference = 0x71,
  ClassDesc = 0x72,
  Object = 0x73,
  String = 0x74,
  Array = 0x75,
  Class = 0x76,
  BlockData = 0x77,
  EndBlockData = 0x78,
  Reset = 0x79,
  BlockDataLong = 0x7a,
  Exception = 0x7b,
  LongString = 0x7c,
  ProxyClassDesc = 0x7d,
  Enum = 0x7e,
}

export const enum Sc {
  WriteMethod = 0x01,
  Serializable = 0x02,
  Externalizable = 0x04,
  BlockData = 0x08,
  Enum = 0x10,
  /** An ordinary class that has `writeObject`. */
  Custom = Serializable | WriteMethod,
}

export const STREAM_VERSION = 5;
export const BASE_HANDLE = 0x7e0000;

export function isBlockData(tag: Tc): boolean {
  return tag === Tc.BlockData || tag === Tc.BlockDataLong;
}

/** The most bytes in a block with a 1-byte length, and in any block that the JDK writes. */
export const MAX_SHORT_BLOCK = 255;
export const MAX_BLOCK = 1024;

export const STRING_TYPE = 'Ljava/lang/String;';
