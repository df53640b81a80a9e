import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const ENCODINGS = ['utf-8', 'cesu-8', 'mutf-8'];
export const VARIANTS = ['cesu-8', 'mutf-8'];

export const fromHex = (hex) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
export const toHex = (bytes) => Buffer.from(bytes).toString('hex');
export const same = (a, b) => Buffer.compare(a, b) === 0;
export const utf8 = (text) => new Uint8Array(Buffer.from(text));
export const joined = (...pieces) => new Uint8Array(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));

/** Text as Java's programs here take and print it: four hexadecimal digits for each code unit. */
export const toUnits = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');
export const fromUnits = (hex) => Buffer.from(hex, 'hex').swap16().toString('utf16le');

export const fixturePath = (name) => join(ROOT, 'fixtures', name);
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));

/** The rows of strings.tsv. `cesu8` is null where the JDK refuses the text. */
export const JDK_STRINGS = readFileSync(fixturePath('strings.tsv'), 'utf8')
  .split('\n')
  .slice(1, -1)
  .map((line) => line.split('\t'))
  .map(([units, writeUTF, cesu8, hashCode, compareTo]) => ({
    text: fromUnits(units),
    writeUTF: fromHex(writeUTF),
    mutf8: fromHex(writeUTF.slice(4)),
    cesu8: cesu8 === '-' ? null : fromHex(cesu8),
    hashCode: Number(hashCode),
    compareTo: Number(compareTo),
  }));

/** What `action` throws. It is a failure if it returns. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

/** A folder that lasts as long as the test file. Call it at the top of one. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cesu8str-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new folder in `parent` that holds `files`, given by name. */
export function folderIn(parent, files) {
  const folder = mkdtempSync(join(parent, 'case-'));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return folder;
}

export const detach = (bytes) => structuredClone(bytes.buffer, { transfer: [bytes.buffer] });

/** The names of the object streams among the fixtures that can be read. */
export const STREAMS = readdirSync(fixturePath('streams'))
  .filter((name) => name.endsWith('.ser') && name !== 'protocol-1.ser')
  .map((name) => name.slice(0, -'.ser'.length));

/** The strings in what fixtures/java/smali/Dex.java printed. */
export const dexlibStrings = (bytes) => Buffer.from(bytes).toString().split('\n').slice(0, -1).map(fromUnits);

/** The rows of written.tsv: a name, and in hexadecimal the stream that Java writes for that value. */
export const WRITTEN = readFileSync(fixturePath('streams/written.tsv'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split('\t'));

/** The streams of samples.tsv by name, and order.ser. fixtures/java/Samples.java says what they hold. */
export const SAMPLES = {
  order: fixture('streams/order.ser'),
  ...Object.fromEntries(
    readFileSync(fixturePath('streams/samples.tsv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split('\t'))
      .map(([name, hex]) => [name, fromHex(hex)]),
  ),
};
