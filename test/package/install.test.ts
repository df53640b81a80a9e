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

  test('the root is one file with no format module, and its kernels load when they pay', () => {
    const code = `${REQUIRE} let compiled = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (type, args) => (compiled++, new type(...args)) });
      const core = await import('cesu8str');
      const sources = () => Object.keys(require.cache).map((path) => require('node:fs').readFileSync(path, 'utf8'));
      const counts = [1, 99, 999, 9999].map((count) => {
        const [text, bytes] = ['é😀'.repeat(count), Buffer.from('c3a9eda0bdedb880'.repeat(count), 'hex')];
        if (count !== 999) core.encode(text, 'mutf-8'), core.decode(bytes, 'mutf-8'), core.transcode(bytes, 'mutf-8', 'utf-8');
        core.Cesu8Str.fromCesu8(bytes, 'mutf-8');
        return [sources().length, compiled];
      });
      console.log(JSON.stringify([sources().join('').match(/class (Cesu8Str|ConstantPool|DataInput|Parser|Cursor|Machine)\\b|toCString/g), counts]));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([
      ['class Cesu8Str'],
      [
        [1, 0],
        [1, 0],
        [1, 0],
        [2, 1],
      ],
    ]);
  });

  test('a file that loads late serves the copy that asks, after require.cache is cleared', () => {
    const code = `${REQUIRE} const copies = [0, 1].map(() => {
        for (const path of Object.keys(require.cache)) delete require.cache[path];
        return require('cesu8str/serialization');
      });
      console.log(JSON.stringify(copies.map(({ JavaEnum, serialize }) => serialize(new JavaEnum('E', 'A')).length)));`;
    // The header, an enum's descriptor and that of java.lang.Enum, and the name.
    const length = 4 + 1 + 16 + 29 + 1 + 4;
    expect(evaluate(folders['the tarball'], code)).toEqual([length, length]);
  });

  test('the other formats load nothing of object streams', () => {
    const code = `${REQUIRE} ${JSON.stringify(ENTRIES.slice(0, -1))}.forEach(require);
      console.log(JSON.stringify(Object.keys(require.cache).filter((path) => /serialization/.test(path))));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([]);
  });

  test('a program that only reads loads no writer, and a stack trace has names and short lines', () => {
    const code = `${REQUIRE} const { deserialize, serialize } = await import('cesu8str/serialization');
      const sources = () => Object.keys(require.cache).map((path) => require('node:fs').readFileSync(path, 'utf8'));
      const isLoaded = () => /class (Value|Document)Writer/.test(sources().join(''));
      deserialize(Buffer.from('aced000570', 'hex'));
      const results = [sources().length, isLoaded(), serialize(null).length, isLoaded()];
      try { deserialize(Buffer.from('aced000574', 'hex')); } catch ({ stack }) { results.push(/at newString .*:\\d+:\\d{1,3}\\)/.test(stack)); }
      console.log(JSON.stringify(results));`;
    expect(evaluate(folders['the tarball'], code)).toEqual([2, false, 5, true, true]);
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

  test('decode alone bundles to under 11 kB gzipped', () => {
    const { length } = gzipSync(bundled("export { decode } from 'cesu8str';"));
    process.stdout.write(`decode alone: ${length} bytes gzipped\n`);
    expect(length).toBeLessThan(11_000);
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
