// Class files and object streams put together byte by byte, for what no Java compiler or writer would make.

import { fromHex, joined } from './data';

export const u16 = (value) => [value >> 8, value & 0xff];
export const u32 = (value) => [...u16(value >>> 16), ...u16(value & 0xffff)];

/** A length and bytes. A string must be ASCII. */
export const utf = (text) => joined(u16(text.length), text);

export const utf8Entry = (text) => joined([1], utf(text));

/** An empty class `A`. Its own constants are 1 to 4, so `entries` start at index 5. */
export function classFile(entries, { major = 61, slots = entries.length } = {}) {
  const own = [utf8Entry('A'), [7, 0, 1], utf8Entry('java/lang/Object'), [7, 0, 3]];
  const pool = Buffer.concat([...own, ...entries].map((entry) => Buffer.from(entry)));
  return joined(
    fromHex('cafebabe 0000'),
    u16(major),
    u16(5 + slots),
    pool,
    fromHex('0021 0002 0004 0000 0000 0000 0000'),
  );
}

export const [NULL, END] = [[0x70], [0x78]];
export const stream = (...items) => joined(fromHex('aced 0005'), ...items);
export const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, Buffer.from(bytes));
export const string = (text) => joined([0x74], utf(text));
export const longString = (text) => joined([0x7c], u32(0), u32(text.length), text);
export const block = (bytes) => [0x77, bytes.length, ...bytes];
export const ref = (handle) => [0x71, ...u32(0x7e0000 + handle)];
export const object = (type, ...data) => joined([0x73], type, ...data);
export const array = (type, length, ...data) => joined([0x75], type, u32(length), ...data);

/** A field is its type code and name, as in 'Isize', or that and a type. Each object field's type takes a handle. */
export function descriptor(name, fields = [], { flags = 2, superclass = NULL } = {}) {
  const field = (spec) => {
    const [text, type = 'Ljava/lang/Object;'] = [spec].flat();
    return joined(text[0], utf(text.slice(1)), text[0] === 'L' ? string(type) : []);
  };
  return joined(
    [0x72],
    utf(name),
    u32(0),
    u32(1),
    [flags],
    u16(fields.length),
    ...fields.map(field),
    END,
    superclass,
  );
}

/** A DEX file with nothing but a string table. `offsets` count from the start of `data`. */
export function dexFile(offsets, data, version = '035') {
  const start = 0x70 + 4 * offsets.length;
  const bytes = Buffer.concat([Buffer.alloc(start), Buffer.from(data)]);
  bytes.write(`dex\n${version}\0`);
  for (const [at, value] of [
    [32, bytes.length],
    [36, 0x70],
    [40, 0x12345678],
    [56, offsets.length],
    [60, 0x70],
  ]) {
    bytes.writeUInt32LE(value, at);
  }
  offsets.forEach((offset, i) => bytes.writeUInt32LE(start + offset, 0x70 + 4 * i));
  return bytes;
}

/** A container of version 041. Each table has strings given as Latin-1 bytes, or is the index of one to share. */
export function dexContainer(tables) {
  const places = [];
  let start = 0;
  const files = tables.map((table) => {
    const texts = Array.isArray(table) ? table : [];
    const data = texts.map((text) =>
      Buffer.from(`${String.fromCharCode(text.replace(/[\x80-\xbf]/g, '').length)}${text}\0`, 'latin1'),
    );
    const file = Buffer.concat([Buffer.alloc(0x78 + 4 * texts.length), ...data]);
    data.reduce(
      (at, { length }, i) => (file.writeUInt32LE(at, 0x78 + 4 * i), at + length),
      start + 0x78 + 4 * texts.length,
    );
    const [count, ids] = places[places.push(places[table] ?? [texts.length, start + 0x78]) - 1];
    file.write('dex\n041\0');
    for (const [at, value] of Object.entries({
      32: file.length,
      36: 0x78,
      40: 0x12345678,
      56: count,
      60: ids,
      116: start,
    })) {
      file.writeUInt32LE(value, Number(at));
    }
    start += file.length;
    return file;
  });
  for (const file of files) file.writeUInt32LE(start, 112);
  return Buffer.concat(files);
}
