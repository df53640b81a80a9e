export { FormatError } from '../format/format-error.js';
export type { Converter, ConverterContext, ConverterFunction } from './converters/converter.js';
export { deserialize, type DeserializeOptions } from './deserialize.js';
export type { ParseOptions } from './grammar/parser.js';
export type { Converters } from './plans.js';
export { JavaEnum, JavaObject } from './java-values.js';
export type * from './nodes.js';
export { parseObjectStream } from './tree.js';
