import { deserialize, ObjectInput } from '../../src/serialization';
import { block, NULL, ref, repeat, stream, string } from '../support/builders';
import { detach, fixture, fromHex, joined, STREAMS, thrownBy } from '../support/data';

test('it reads what ObjectOutputStream wrote, call for call', () => {
  const input = new ObjectInput(fixture('streams/primitives.ser'));
  expect([input.readInt(), input.readUTF(), input.readObject()]).toEqual([7, '\0😀', 'object']);
  expect([input.readBoolean(), input.readByte(), input.readShort(), input.readChar()]).toEqual([
    true,
    -1,
    -2,
    'c',
  ]);
  expect([input.readLong(), input.readFloat(), input.readDouble()]).toEqual([-3n, 1.5, 2.5]);
  expect([input.readLine(), input.readLine(), input.readLine(), input.atEnd]).toEqual([
    'one',
    'two',
    null,
    false,
  ]);
  expect([input.readObject(), input.atEnd]).toEqual(['object', true]);
  expect(thrownBy(() => input.readObject()).code).toBe('truncated');
});

test('values may span blocks', () => {
  const input = new ObjectInput(fixture('streams/blocks.ser'));
  expect([input.skipBytes(1000), input.readFully(20), input.offset]).toEqual([
    1000,
    new Uint8Array(20),
    4 + 5 + 1020,
  ]);
  expect([input.readLong(), input.readUTF(), input.skipBytes(1)]).toEqual([
    0x0102030405060708n,
    '😀'.repeat(200),
    0,
  ]);
});

test('a read that fails consumes nothing', () => {
  const input = new ObjectInput(stream(block([0]), block([2, 0x61]), block([0xff]), string('a')));
  expect(thrownBy(() => input.readObject())).toMatchObject({
    code: 'malformed',
    offset: 4,
    message: expect.stringContaining('block data'),
  });
  expect(thrownBy(() => input.readLong())).toMatchObject({
    code: 'truncated',
    message: expect.stringContaining('before an object'),
  });
  expect(thrownBy(() => input.readUTF())).toMatchObject({ code: 'malformed', offset: 13 });
  expect(thrownBy(() => input.readFully(2 ** 40)).code).toBe('truncated');
  expect([input.offset, input.readUnsignedShort(), ...input]).toEqual([4, 2, fromHex('61ff'), 'a']);
});

test('a reset among block data counts for the next object', () => {
  const input = new ObjectInput(stream(string('a'), block([0]), [0x79], block([1]), ref(0)));
  expect([input.readObject(), input.readShort()]).toEqual(['a', 1]);
  expect(() => input.readObject()).toThrow(/names nothing/);
});

test('it reads no further than it is asked to', () => {
  const input = new ObjectInput(joined(stream(string('hi')), '\n'));
  expect([input.readObject(), input.offset, input.atEnd]).toEqual(['hi', 9, false]);
  expect([thrownBy(() => input.readObject()).offset, input.offset]).toEqual([9, 9]);
});

test('a key in a JCEKS keystore', () => {
  const store = fixture('streams/keys.jceks');
  // The magic number, version, count and entry tag; the alias "api"; a time. A SHA-1 digest ends the file.
  const start = 16 + 5 + 8;
  const input = new ObjectInput(store.subarray(start));
  expect(input.readObject().fields.sealAlg).toBe('PBEWithMD5AndTripleDES');
  expect(start + input.offset).toBe(store.length - 20);
});

test('the items before a cut are not lost', () => {
  const items = [];
  const error = thrownBy(() => {
    for (const item of new ObjectInput(stream(NULL, block([1]), [0x77, 9, 0]))) items.push(item);
  });
  expect([items, error.code]).toEqual([[null, fromHex('01')], 'truncated']);
});

test.each(STREAMS)('%s has the items that deserialize gives', (name) => {
  const bytes = fixture(`streams/${name}.ser`);
  expect([...new ObjectInput(bytes)]).toEqual(deserialize(bytes));
});

test('the limits count from the last reset, which is no item', () => {
  const log = stream(repeat([...string('a'), ...string('b'), 0x79], 1000));
  const input = new ObjectInput(log, { maxObjects: 2, maxMemory: 200 });
  let count = 0;
  for (; !input.atEnd; count++) input.readObject();
  expect(count).toBe(2000);
  expect(thrownBy(() => [...new ObjectInput(log, { maxObjects: 1 })]).code).toBe('limit');
});

test('a bad header, and memory that is gone', () => {
  expect(thrownBy(() => new ObjectInput(string('hi'))).code).toBe('bad-magic');
  const bytes = stream(NULL);
  const input = new ObjectInput(bytes);
  detach(bytes);
  expect(() => input.readObject()).toThrow(/detached/);
});
