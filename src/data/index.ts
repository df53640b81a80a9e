export { FormatError } from '../format/format-error.js';
export { DataInput } from './data-input.js';
export { DataOutput } from './data-output.js';
