export { FormatError } from '../format/format-error.js';
export { type ConstantPool, readConstantPool } from './constant-pool.js';
export type { Constant, ConstantKind, ConstantOf, MemberRef, ReferenceKind } from './constants.js';
export { type LiteralUse, rewriteLiterals, rewriteUtf8 } from './rewrite.js';
export { rewriteSourceStrings } from './rewrite-source.js';
export { readSourceStrings, type SourceString } from './source-strings.js';
