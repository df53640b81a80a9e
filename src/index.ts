export type { ByteSource, ByteTarget } from './codec/bytes.js';
export { decode } from './codec/decode.js';
export { encode, encodedLength, encodeInto, type EncodeIntoResult } from './codec/encode.js';
export { type Encoding, Variant } from './codec/encoding.js';
export { Cesu8Error, type Cesu8ErrorKind } from './codec/error.js';
export type { Options, Tolerance } from './codec/rules.js';
export { transcode } from './codec/transcode.js';
export { detect, isValid, validate } from './codec/validate.js';
export { backend } from './simd/loader.js';
