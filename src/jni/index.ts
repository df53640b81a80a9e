export { FormatError } from '../format/format-error.js';
export { borrowCString, type CStringSource, fromCString, toCString, writeCString } from './c-string.js';
