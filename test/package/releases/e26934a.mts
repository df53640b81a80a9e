import {
  type ByteSource,
  Cesu8Error,
  Cesu8Str,
  Cesu8String,
  decode,
  Decoder,
  DecoderStream,
  encode,
  encodeInto,
  type Encoding,
  FormatError,
  type Options,
  transcode,
  validate,
  Variant,
} from 'cesu8str';
import { type Constant, readConstantPool, rewriteLiterals } from 'cesu8str/classfile';
import { DataInput, DataOutput } from 'cesu8str/data';
import { borrowCString, fromCString, toCString } from 'cesu8str/jni';
import {
  type Converter,
  deserialize,
  type DeserializeOptions,
  JavaEnum,
  JavaObject,
  type ParseOptions,
  parseObjectStream,
} from 'cesu8str/serialization';

declare const source: ByteSource, encoding: Encoding, error: unknown;
const options: Options = { lossy: true, tolerate: ['surrogate'] };
export let bytes: Uint8Array = encode(decode(source, encoding, options), Variant.Java);
bytes = transcode(bytes, 'mutf-8', 'utf-8');
export const written: number = encodeInto('a', bytes, 'cesu-8').written;
export const offset: number | undefined = validate(bytes, encoding)?.validUpTo;
if (error instanceof Cesu8Error) [error.kind, error.errorLen, error.utf8Error()];
if (error instanceof FormatError) [error.code, error.offset, error.cause?.validUpTo];
new FormatError('limit', 0, 'too much');
export const text: string = new Decoder('mutf-8').decode(bytes, { stream: true });
new Blob([]).stream().pipeThrough(new DecoderStream('cesu-8'));
export const growable: Cesu8String = Cesu8Str.fromCesu8(bytes, 'mutf-8').toMut().push('a');

export const constants: Constant[] = [...readConstantPool(rewriteLiterals(bytes, (each) => each))];
export const long: bigint = new DataInput(new DataOutput().writeLong(1n).toBytes()).readLong();
[toCString(fromCString(bytes))].map(borrowCString);

const Bag: Converter<string[]> = { create: () => [], convert: (_source, { target }) => target };
const parsing: ParseOptions = { maxDepth: 9 };
const reading: DeserializeOptions = { ...parsing, converters: { Bag, Point: ({ fields }) => fields.x } };
for (const value of deserialize(bytes, reading)) {
  if (value instanceof JavaObject) value.fields.total = value.fields.other;
  // @ts-expect-error: a field is unknown, not any
  if (value instanceof JavaObject) value.fields.other.x;
  if (value instanceof JavaEnum) value.name.toLowerCase();
}
export const kinds = parseObjectStream(bytes, parsing).map((node) => node?.kind);
export class Mine extends JavaObject {}
