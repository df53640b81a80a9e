import { MUtf8Decoder } from 'cesu8str';
import { readDexStrings } from 'cesu8str/dex';
import {
  type ClassDefinition,
  defineClass,
  type DefinedClass,
  deserialize,
  extendedConverters,
  JavaObject,
  JavaValue,
  ObjectInput,
  ObjectOutput,
  parseObjectStream,
  serialize,
  toJson,
  writeObjectStream,
} from 'cesu8str/serialization';

declare const loose: Record<string, unknown>, definition: ClassDefinition, either: string | number;
declare const anything: any, bytes: Uint8Array;
const [value] = deserialize(bytes, { exact: true, converters: extendedConverters });
[new MUtf8Decoder().decode(bytes), ...readDexStrings(bytes).strings(), toJson(value, { plain: true })];
new ObjectInput(new ObjectOutput().writeObject(value).toBytes()).readObject();
writeObjectStream(parseObjectStream(serialize(value, { header: true })));

const A = defineClass({ name: 'a.A', serialVersionUID: 1n, fields: { x: 'int', tags: 'java.util.List' } });
const B = defineClass({ name: 'a.B', serialVersionUID: 1n, fields: { id: 'long' } });
const C = defineClass({ name: 'a.C', serialVersionUID: 1n, superclass: B, fields: { x: 'int' } });

A.create(loose);
A.create(anything);
A.create({ ...loose, x: either, tags: new JavaValue('java.util.LinkedList', []) });
C.create({ x: value, 'a.B.id': 1, id: undefined });
A.create().fields.whatever = 1;
export const ofAny = <T,>(x: T) => A.create({ x });
export const ofSome = <T extends number | string>(x: T) => A.create({ x });
export const ofAll = <T extends Record<string, unknown>>(fields: T): JavaObject => A.create(fields);
export const ofKey = <K extends string>(fields: Record<K, number>) => A.create(fields);
[A, B][0].create({ x: 1 });
[C, B][0].create({ x: 1 });
for (const each of [A, B, C]) each.create();
[{ x: 1 }].map(A.create);
export const create: (fields: Record<string, unknown>) => JavaObject = A.create;

const all: DefinedClass[] = [A, B, defineClass(definition), { name: 'a', create: () => A.create() }];
all[0].create({ any: 1 });
defineClass(definition).create({ any: 1 });
[definition].map(defineClass);
const table = new Map([['x', 'int']]);
defineClass({ name: 'b', serialVersionUID: 1, superclass: all[0], fields: table }).create({ x: 1, y: 2 });
const fields = { x: 'int' };
defineClass({ name: 'c', serialVersionUID: 1, fields }).create({ x: 1 });
export interface Named extends DefinedClass {
  label: string;
}

// These two need the annotation that docs/editing.md asks for.
export let current: DefinedClass = A;
current = B;
new Map<string, DefinedClass>([['a', A]]).set('b', B);
