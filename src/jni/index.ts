export { FormatError } from '../codec/format-error.js';
export { borrowCString, type CStringSource, fromCString, toCString, writeCString } from './c-string.js';
