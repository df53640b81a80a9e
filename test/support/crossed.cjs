// The edits that fixtures/java/Crossed.java makes, as a user of `library` would make them.

/** The value numbered 3, for each row of the table in docs/writing.md. */
const newValues = ({ defineClass, JavaEnum, JavaValue }) => ({
  String: 's3',
  Boolean: true,
  Date: new Date(3),
  Integer: 3,
  Double: 3.5,
  Long: 3n,
  BigInteger: 2n ** 64n + 3n,
  Array: [3, 10, 11],
  Set: new Set([3, 10, 11]),
  Map: new Map([['k', 3]]),
  plainObject: { k: 3 },
  Int8Array: Int8Array.of(3, -1),
  Uint8Array: Uint8Array.of(3, 255),
  Buffer: Buffer.from('03ff', 'hex'),
  Int16Array: Int16Array.of(3),
  Uint16Array: Uint16Array.of(3),
  Int32Array: Int32Array.of(3),
  BigInt64Array: BigInt64Array.of(3n),
  Float32Array: Float32Array.of(3),
  Float64Array: Float64Array.of(3),
  null: null,
  undefined: undefined,
  JavaEnum: new JavaEnum('Crossed$Colour', 'BLACK'),
  JavaObject: defineClass({ name: 'Crossed$Point', serialVersionUID: 1, fields: { x: 'int' } }).create({
    x: 3,
  }),
  JavaValue: new JavaValue('java.lang.Short', 3),
  Instant: '1970-01-01T00:00:03Z',
});

const spareOf = (document) => document.items[0].fields.spare;

/** Where the value comes from. */
const SOURCES = {
  new: ({ library, kind }) => newValues(library)[kind],
  moved({ document }) {
    const value = spareOf(document);
    document.items[0].fields.spare = null;
    return value;
  },
  copied: ({ document }) => document.copy(spareOf(document)),
  'from another document': ({ library, bytes }) => spareOf(new library.ObjectDocument(bytes)),
};

function put(document, placeName, value) {
  const { fields } = document.items[0];
  const { place } = fields;
  if (placeName === 'item') document.items[1] = value;
  else if (placeName === 'holder') fields.place = value;
  else if (placeName === 'field') place.fields.field = value;
  else if (placeName === 'annotation') place.annotations[0] = value;
  else if (placeName.startsWith('key.')) place.set(value, 'v');
  else if (placeName.startsWith('value.')) place.set('k3', value);
  else if (place instanceof Set) place.add(value);
  else (place.contents ?? place).push(value);
}

/** The bytes of `before` with a value of this `kind` put in the place. */
function crossedEdit(library, bytes, { kind, place, source }, unchecked) {
  const document = new library.ObjectDocument(bytes, { unchecked });
  put(document, place, SOURCES[source]({ library, kind, document, bytes }));
  return document.toBytes();
}

module.exports = { crossedEdit, SOURCES: Object.keys(SOURCES) };
