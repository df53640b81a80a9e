import {
  AsyncObjectInput,
  defineClass,
  type DefinedClass,
  type JavaObject,
  ObjectDocument,
  type ParseOptions,
} from 'cesu8str/serialization';

declare const bytes: Uint8Array, options: ParseOptions;
const Base = defineClass({ name: 'a.Base', serialVersionUID: 1n, fields: { id: 'long' } });
const Point = defineClass({
  name: 'a.Point',
  serialVersionUID: 1n,
  superclass: Base,
  fields: { x: 'int', tags: 'java.util.List' },
});

const document = new ObjectDocument(bytes, options);
const point: JavaObject<{ id: bigint; x: number; tags: unknown[] | null }> = Point.cast(document.items[0]);
document.copy(point).fields.tags?.push(point.fields.id + 1n);
document.items = document.items.filter(Point.is).map(({ fields }) => fields.x + 1);
new Blob([document.toBytes()]);
export const opening: ConstructorParameters<typeof ObjectDocument> = [bytes, { maxDepth: 9 }];
export const reply: Promise<unknown> = new AsyncObjectInput([bytes]).readObject();

interface Given {
  x: number;
}
declare const given: Given;
Point.create(given);
Point.create<'x', Given>(given);
export const typed: DefinedClass<{ id: 'long' }> = Base;
