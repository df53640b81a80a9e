export { FormatError } from '../codec/format-error.js';
export { DataInput } from './data-input.js';
export { DataOutput } from './data-output.js';
