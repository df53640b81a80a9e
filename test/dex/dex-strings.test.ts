import { readDexStrings } from '../../src/dex';
import { dexContainer, dexFile, repeat } from '../support/builders';
import { detach, dexlibStrings, fixture, fromHex, joined, thrownBy } from '../support/data';

const DEX = fixture('classes.dex');
const EXPECTED = dexlibStrings(fixture('classes.dex.txt'));
const one = (hex) => dexFile([0], fromHex(hex));

function patched(at, value) {
  const bytes = Buffer.from(DEX);
  bytes.writeUInt32LE(value, at);
  return bytes;
}

test('it gives the strings that dexlib2 gives', () => {
  const table = readDexStrings(DEX);
  expect(EXPECTED).toContain('nul\0 café 😀 lone\ud800');
  expect([table.version, table.count, table.strings()]).toEqual([35, EXPECTED.length, EXPECTED]);
  EXPECTED.forEach((text, i) => {
    const str = table.str(i);
    expect([table.get(i), str.toString(), str.bytes.buffer === DEX.buffer, str.isBorrowed]).toEqual([
      text,
      text,
      true,
      true,
    ]);
  });
});

test('strings may lie in any order, and bytes may follow the file', () => {
  expect(readDexStrings(joined(dexFile([7, 0], '\x05first\0\x06second\0', '040'), 'more')).strings()).toEqual(
    ['second', 'first'],
  );
});

test.each([
  ['a zip', fromHex('504b0304'), 'bad-magic', 0],
  ['nothing', [], 'truncated', 0],
  ['a cut header', DEX.subarray(0, 100), 'truncated', 0],
  ['a cut file', DEX.subarray(0, -1), 'truncated', 0],
  ['version 042', dexFile([], [], '042'), 'unsupported', 4],
  ['version 034', dexFile([], [], '034'), 'unsupported', 4],
  ['no version', dexFile([], [], 'abc'), 'malformed', 4],
  ['compact DEX', Buffer.from('cdex001\0'), 'unsupported', 0],
  ['big-endian', patched(40, 0x78563412), 'unsupported', 40],
  ['no endian tag', patched(40, 0), 'malformed', 40],
  ['a size below the header', patched(32, 8), 'malformed', 32],
  ['a huge count', patched(56, 0xffffffff), 'malformed', 56],
  ['a table inside the header', patched(60, 8), 'malformed', 56],
  ['a string inside the header', patched(0x70, 8), 'malformed', 0x70],
  ['a string past the end', patched(0x70, DEX.length), 'malformed', 0x70],
  ['a length of six bytes', one('80 80 80 80 80 00 00'), 'malformed', 0x74],
  ['a huge length', one('ff ff ff ff 0f 00'), 'malformed', 0x74],
  ['too short a length', one('01 6162 00'), 'malformed', 0x75],
  ['too long a length', one('02 c3a9 00 00'), 'malformed', 0x75],
  ['an early 00', one('02 61 00 00'), 'malformed', 0x76],
  ['no 00', one('01 61 61'), 'malformed', 0x75],
  ['a 4-byte character', one('03 61 f09f9880 00'), 'malformed', 0x76],
])('%s is a FormatError', (_name, bytes, code, offset) => {
  expect(thrownBy(() => readDexStrings(bytes).strings())).toMatchObject({
    name: 'FormatError',
    code,
    offset,
  });
});

test('one damaged string leaves the others readable, however often', () => {
  const table = readDexStrings(patched(0x70, 0));
  for (let round = 0; round < 20; round++) {
    expect(EXPECTED.slice(1).map((_, i) => table.get(i + 1))).toEqual(EXPECTED.slice(1));
  }
});

test('entries that share one long text are refused before they take long', () => {
  const table = readDexStrings(
    dexFile(Array(50_000).fill(0), joined([0x80, 0x80, 0x10], repeat([0x61], 2 ** 18), [0])),
  );
  expect(() => table.strings()).toThrow(/overlap/);
  expect(() => table.get(0)).toThrow(/overlap/);
});

test('options relax the rules for text', () => {
  const tolerant = readDexStrings(one('03 61 f09f9880 00'), { tolerate: ['four-byte'] });
  expect([tolerant.get(0), tolerant.str(0).bytes]).toEqual(['a😀', fromHex('61 eda0bdedb880')]);
  expect(readDexStrings(one('03 61 f09f9880 00'), { lossy: true }).strings()).toEqual(['a\ufffd']);
});

test('a wrong index, and memory that is gone', () => {
  const bytes = DEX.slice();
  const table = readDexStrings(bytes);
  for (const index of [-1, 0.5, table.count]) expect(() => table.get(index)).toThrow(RangeError);
  detach(bytes);
  expect(() => table.strings()).toThrow(/detached/);
});

test('the logical files of a container follow each other', () => {
  const first = readDexStrings(dexContainer([['LA;', 'first'], 0, ['second']]));
  expect([
    first.version,
    first.strings(),
    first.next.get(1),
    first.next.next.strings(),
    first.next.next.next,
  ]).toEqual([41, ['LA;', 'first'], 'first', ['second'], null]);
  expect(readDexStrings(dexFile([], [])).next).toBeNull();
});

test.each([
  ['magic', 0, 0],
  ['file size', 32, 0],
  ['file size', 32, 0xff],
  ['container size', 112, 0],
  ['offset', 116, 0],
])('a second header with a wrong %s is damage', (_name, at, value) => {
  const bytes = dexContainer([[], []]);
  bytes[0x78 + at] = value;
  expect(thrownBy(() => readDexStrings(bytes).next).code).toBe('malformed');
});
