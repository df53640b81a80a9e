// The module's exports. These files are AssemblyScript; the build turns each `// @inline` into a decorator.

export { survey } from './survey';
export { decode } from './decode';
export { encode } from './encode';
export { shrink } from './shrink';
export { expand } from './expand';
export { findStart } from './search';
export { countSame } from './compare';
export { measure, hasUnpaired } from './measure';
export { findDifference } from './differs';
export { decodePrefix, decodeWhole } from './whole';
