// The package as users get it. Installing needs the npm registry.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { fromHex, ROOT, scratchFolder } from '../support/data';
import { ENTRIES } from '../support/manual';
import { install, pack, run } from './support';

const scratch = scratchFolder();
const source = join(scratch, 'source');

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

const folders = {};
let tarball;

beforeAll(() => {
  // A repository of the working tree, so that changes are tested before they are committed.
  const files = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split(
    '\0',
  );
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(source, file));
  }
  const git = (...args) =>
    run(source, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args]);
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '-m', 'Snapshot');
  folders['a git URL'] = install(scratch, 'from-git', `git+${pathToFileURL(source)}`);

  tarball = pack(scratch);
  folders['the tarball'] = install(scratch, 'from-tarball', tarball);
});

const evaluate = (folder, code) =>
  JSON.parse(run(folder, process.execPath, ['--input-type=module', '-e', code]));
const REQUIRE = "const require = (await import('node:module')).createRequire(process.cwd() + '/');";

describe.each(['the tarball', 'a git URL'])('installed from %s', (origin) => {
  test('the main job runs on the kernels', () => {
    const code = `import { backend, transcode } from 'cesu8str';
      const bytes = transcode(Buffer.from('c080eda0bdedb880'.repeat(99), 'hex'), 'mutf-8', 'utf-8');
      console.log(JSON.stringify([backend(), Buffer.from(bytes).toString()]));`;
    expect(evaluate(folders[origin], code)).toEqual(['simd', '\0😀'.repeat(99)]);
  });

  test('the command runs', () => {
    const command = (args, input) => run(folders[origin], 'node_modules/.bin/cesu8str', args, input);
    expect(command(['convert', '-f', 'java', '-t', 'utf8'], fromHex('eda0bd edb880'))).toBe('😀');
    expect(command(['strings', join(ROOT, 'fixtures/classes')])).toContain('\tHello\n');
  });
});

test("the README's first command works in a fresh clone", () => {
  const [, command] = /```sh\n(.*)/.exec(readFileSync(join(source, 'README.md'), 'utf8'));
  expect(run(source, 'sh', ['-c', command])).toMatch(/Grüße, 世界 😀\n$/);
});

describe('the tarball', () => {
  test('import and require give the same objects, and one FormatError', () => {
    const code = `${REQUIRE} const results = [];
      for (const name of ${JSON.stringify(ENTRIES)}) {
        const [imported, required] = [await import(name), require(name)];
        results.push(Object.keys(required).every((key) => imported[key] === required[key]));
        results.push(imported.FormatError.name, imported.FormatError === require('cesu8str').FormatError);
      }
      console.log(JSON.stringify(results));`;
    expect(evaluate(folders['the tarball'], code)).toEqual(
      ENTRIES.flatMap(() => [true, 'FormatError', true]),
    );
  });

  test('the root holds no format module, and its kernels compile when they pay', () => {
    const code = `${REQUIRE} let compiled = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (type, args) => (compiled++, new type(...args)) });
      const core = await import('cesu8str');
      const counts = [1, 99, 999, 9999].map((count) => {
        const [text, bytes] = ['é😀'.repeat(count), Buffer.from('c3a9eda0bdedb880'.repeat(count), 'hex')];
        if (count !== 999) core.encode(text, 'mutf-8'), core.decode(bytes, 'mutf-8'), core.transcode(bytes, 'mutf-8', 'utf-8');
        core.Cesu8Str.fromCesu8(bytes, 'mutf-8');
        return compiled;
      });
      const sources = Object.keys(require.cache).map((path) => require('node:fs').readFileSync(path, 'utf8'));
      console.log(JSON.stringify([sources.join('').match(/class (Cesu8Str|ConstantPool|DataInput|Parser|Cursor|Machine)\\b|toCString/g), counts]));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([['class Cesu8Str'], [0, 0, 0, 1]]);
  });

  /** For each entry point: calls that reach its seldom used parts, and what they give. */
  const LATE_CALLS = {
    cesu8str: [
      `m.validate([0xff], 'mutf-8').kind, m.decode(m.encode('é😀'.repeat(1e5), 'mutf-8'), 'mutf-8').length, m.backend(),
        [...m.codePoints([0x61], 'utf-8')].length`,
      ['invalid-lead', 3e5, 'simd', 1],
    ],
    'cesu8str/classfile': ['failure(() => m.readConstantPool([1, 2, 3, 4]))', ['bad-magic']],
    'cesu8str/dex': ['failure(() => m.readDexStrings(Buffer.alloc(200)))', ['bad-magic']],
    'cesu8str/jni': [
      "m.toCString('я'.repeat(1e5)).length, failure(() => m.fromCString([0xff, 0]))",
      [200_001, 'malformed'],
    ],
    'cesu8str/data': ['failure(() => new m.DataInput([0, 1, 0xff]).readUTF())', ['malformed']],
    'cesu8str/serialization': [
      `m.toJson(new m.ObjectDocument(m.serialize(['a'])).items[0]), failure(() => m.deserialize([0xac, 0xed, 0, 5, 0x74])),
        new m.ObjectInput(m.serialize('b')).readObject()`,
      ['["a"]', 'truncated', 'b'],
    ],
  };

  describe.each(['require', 'await import'])('after %s', (verb) => {
    test.each(ENTRIES)('%s is whole, and works when the package has been moved away', (entry) => {
      const [calls, expected] = LATE_CALLS[entry];
      const code = `${REQUIRE} const m = ${verb}('${entry}'), { renameSync } = require('node:fs');
        const failure = (call) => { try { call(); } catch (error) { return error.code; } };
        renameSync('node_modules/cesu8str', 'away');
        try { console.log(JSON.stringify([${calls}])); } finally { renameSync('away', 'node_modules/cesu8str'); }`;
      expect(evaluate(folders['the tarball'], code)).toEqual(expected);
    });
  });

  test('the other formats load nothing of object streams', () => {
    const code = `${REQUIRE} ${JSON.stringify(ENTRIES.slice(0, -1))}.forEach(require);
      console.log(JSON.stringify(Object.keys(require.cache).filter((path) => /serialization/.test(path))));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([]);
  });

  test('a stack trace leads to a line as the source has it', () => {
    const code = `${REQUIRE} try { require('cesu8str').encode('a', 'utf-8', { tolerate: 1 }); } catch ({ stack }) {
        const [, path, line] = /at optionRules \\((.*):(\\d+):/.exec(stack);
        console.log(JSON.stringify(require('node:fs').readFileSync(path, 'utf8').split('\\n')[line - 1].trim()));
      }`;
    const line = evaluate(folders['the tarball'], code);
    expect(line).toMatch(/^throw .{20,}/);
    expect(readFileSync(join(ROOT, 'src/codec/rules.ts'), 'utf8')).toContain(line);
  });

  test('its types hold for both kinds of module', () => {
    const folder = folders['the tarball'];
    const program = `import { Cesu8Str, decode, encode, Variant } from 'cesu8str';
      import { readConstantPool } from 'cesu8str/classfile';
      import { DataInput } from 'cesu8str/data';
      import { toCString } from 'cesu8str/jni';
      import { deserialize, type Converter } from 'cesu8str/serialization';
      const bytes = encode('a', Variant.Java);
      new Blob([bytes, toCString(Cesu8Str.from('a', 'cesu-8'))]);
      const owner: string = readConstantPool(bytes).get(1, 'Methodref').className;
      const long: bigint = new DataInput(bytes).readLong();
      const Bag: Converter<string[]> = { create: () => [], convert: (_source, { target }) => target };
      deserialize(bytes, { converters: { Bag, Point: ({ fields }) => fields.x } });
      // @ts-expect-error: no such encoding
      decode(bytes, 'latin1');`;
    for (const name of ['a.mts', 'b.cts']) writeFileSync(join(folder, name), program);
    expect(
      run(folder, tool('tsc'), [
        '--noEmit',
        '--strict',
        '--module',
        'node16',
        '--target',
        'es2022',
        'a.mts',
        'b.cts',
      ]),
    ).toBe('');
  });

  test('publint and attw pass', () => {
    expect(run(scratch, tool('publint'), ['run', '--strict', '--level', 'warning', tarball])).toContain(
      'All good',
    );
    expect(run(scratch, tool('attw'), [tarball])).toContain('No problems found');
  });

  test('it holds no native code', () => {
    const files = readdirSync(join(folders['the tarball'], 'node_modules/cesu8str'), {
      recursive: true,
      withFileTypes: true,
    });
    const names = files.filter((entry) => entry.isFile()).map(({ name }) => name);
    expect(names.filter((name) => !/\.(m?js|d\.m?ts|json|md)$/.test(name))).toEqual(['LICENSE']);
  });

  function bundled(code) {
    const stdin = { contents: code, resolveDir: folders['the tarball'] };
    return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
  }

  test('decode alone bundles to under 12 kB gzipped', () => {
    const { length } = gzipSync(bundled("export { decode } from 'cesu8str';"));
    process.stdout.write(`decode alone: ${length} bytes gzipped\n`);
    expect(length).toBeLessThan(12_000);
  });

  test('a bundle that only reads holds no writer', () => {
    const marks = /cannot write|writeUTF takes|AbstractCollection|SequencedMap|would merge|cannot be told/g;
    const from = (names) => bundled(`export { ${names} } from 'cesu8str/serialization';`);
    expect(
      from('deserialize, parseObjectStream, ObjectInput, readObjects, extendedConverters, toJson').match(
        marks,
      ),
    ).toBeNull();
    expect(new Set(from('serialize, ObjectDocument').match(marks)).size).toBe(6);
  });

  test('it loads, and reads and writes objects, with no Web streams and nothing newer than ES2022', () => {
    const code = `${REQUIRE}
      for (const name of ['TransformStream', 'ReadableStream', 'WritableStream']) delete globalThis[name];
      for (const name of ['toReversed', 'toSorted', 'toSpliced', 'with', 'findLast', 'findLastIndex']) delete Array.prototype[name];
      for (const name of ${JSON.stringify(ENTRIES)}) require(name);
      const { deserialize, serialize } = require('cesu8str/serialization');
      console.log(JSON.stringify(deserialize(serialize([1, 'a']))));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([[1, 'a']]);
  });
});
