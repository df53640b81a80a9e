// The types, as other people's compilers see them.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { defineClass, parseObjectStream, serialize, writeObjectStream } from '../../src/serialization';
import { fixture, ROOT, scratchFolder } from '../support/data';
import { blocksOf, ENTRIES, PAGES, sourceExamples } from '../support/manual';
import { install, pack, run } from './support';

const COMPANIONS = [
  'redis@5',
  'java-class-tools@1',
  'nbtify@2',
  'iconv-lite@0.7',
  'prismarine-nbt@2',
  'fflate@0.8',
];

/** One program for each release, which must compile for good. Add to these, and change none. */
const RELEASES = join(__dirname, 'releases');

const scratch = scratchFolder();
const tarball = pack(scratch);
const folder = install(scratch, 'project', [
  tarball,
  'typescript@5.9',
  '@types/node@26',
  '@types/bun@1',
  '@types/deno@2',
  ...COMPANIONS,
]);

const COMPILERS = {
  '5.9': join(folder, 'node_modules/.bin/tsc'),
  '6.0': join(ROOT, 'node_modules/.bin/tsc'),
};

// The oldest compiler that users have. It does not know the newer syntax in the types of Node, Bun and Deno.
describe('TypeScript 5.0', () => {
  const old = install(scratch, 'old', [tarball, 'typescript@5.0']);

  test.each([
    ['node16', 'node16', 'mts'],
    ['node16', 'node16', 'cts'],
    ['esnext', 'bundler', 'ts'],
    ['commonjs', 'node', 'ts'],
  ])(
    'every entry point compiles as %s, found by %s, in a .%s file',
    (module, moduleResolution, extension) => {
      const file = `main.${extension}`;
      writeFileSync(join(old, file), ENTRIES.map((entry) => `export * from '${entry}';`).join('\n'));
      const compilerOptions = {
        strict: true,
        noEmit: true,
        skipLibCheck: false,
        module,
        moduleResolution,
        target: 'es2022',
        lib: ['es2022'],
        types: [],
      };
      writeFileSync(join(old, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
      expect(run(old, 'node_modules/.bin/tsc', [])).toBe('');
    },
  );
});

describe.each(Object.entries(COMPILERS))('TypeScript %s', (_version, tsc) => {
  function compile(programs, options) {
    const files = programs.map((code, i) => (writeFileSync(join(folder, `${i}.mts`), code), `${i}.mts`));
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'node16',
      target: 'es2022',
      types: [],
      ...options,
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    return run(folder, tsc, []);
  }

  test('every entry point compiles with neither the DOM nor Node', () => {
    const paths = ['', '/classfile', '/dex', '/jni', '/data', '/serialization'];
    expect(
      compile(
        paths.map((path) => `export * from 'cesu8str${path}';`),
        { lib: ['es2022'] },
      ),
    ).toBe('');
  });

  test("fresh bytes are owned, and a result that may borrow has its input's type", () => {
    const program = `import { DecoderStream, EncoderStream, readCodePoints, transcode, TranscoderStream } from 'cesu8str';
      import { DataInput } from 'cesu8str/data';
      import { ObjectInput, readObjects, serialize } from 'cesu8str/serialization';
      declare const text: ReadableStream<string>;
      const bytes = new Blob([]).stream();
      text.pipeThrough(new EncoderStream('mutf-8')).pipeThrough(new CompressionStream('gzip'));
      bytes.pipeThrough(new TranscoderStream('mutf-8', 'UTF-8')).pipeThrough(new TextDecoderStream());
      readObjects(bytes), readCodePoints(bytes, 'cesu8');
      const owned = new Uint8Array(1);
      const input = new DataInput(owned);
      new Blob([input.readFully(1), input.readFully(owned), new ObjectInput(owned).readFully(1), serialize(1)]);
      new Blob([transcode(owned, 'utf-8', 'mutf-8'), transcode([1], 'utf-8', 'mutf-8'), transcode(owned.buffer, 'utf-8', 'java')]);
      // @ts-expect-error: it may be a view of shared memory
      new Blob([transcode(new Uint8Array(new SharedArrayBuffer(1)), 'utf-8', 'mutf-8')]);
      // @ts-expect-error: it gives strings
      const wrong: ReadableStream<number> = new DecoderStream('utf-8').readable;`;
    expect(compile([program], { lib: ['es2022', 'dom'] })).toBe('');
  });

  const compileFor = (types, programs) => compile(programs, { lib: ['es2022'], types, skipLibCheck: true });
  const classesOf = (bytes) => run(folder, 'node_modules/.bin/cesu8str', ['classes'], bytes);

  test('every example of the manual and the source compiles', () => {
    writeFileSync(join(folder, 'classes.mts'), classesOf(fixture('streams/order.ser')));
    const labels = ['ts', 'ts npm', 'ts server', 'ts redis', 'ts keystore', 'ts libraries'];
    const programs = PAGES.flatMap((page) => labels.flatMap((label) => blocksOf(page, label)));
    expect(programs.length).toBeGreaterThan(30);
    // The types of WebAssembly come with those of the DOM.
    const ofWeb = programs.filter((code) => code.includes('WebAssembly.'));
    const others = programs.filter((code) => !ofWeb.includes(code));
    expect(compileFor(['node'], [...others, ...sourceExamples().map(([, code]) => code)])).toBe('');
    expect(compile(ofWeb, { lib: ['es2022', 'dom'] })).toBe('');
    expect(blocksOf('docs/editing.md', 'ts')[0].replace(/\/\/.*/g, '')).not.toMatch(/\bas\b|\bany\b/);
  });

  test.each([
    ['node', 0],
    ['bun', 2],
    ['deno', 3],
  ])('the JNI example for %s compiles', (types, index) => {
    const blocks = blocksOf('docs/jni.md', 'ts ffi');
    expect(compileFor([types], [blocks[index] + blocks[1]])).toBe('');
  });

  test('the JVMTI example compiles', () => {
    const [start] = blocksOf('docs/jni.md', 'ts ffi');
    expect(compileFor(['node'], [start + blocksOf('docs/jni.md', 'ts jvmti')[0]])).toBe('');
  });

  test('names from a stream stay text in the module that `classes` prints', () => {
    const names = [
      'a"b',
      "c'd",
      'e\nf',
      'g\u2028h',
      '*/',
      '__proto__',
      'class',
      'default',
      'defineClass',
      'Object',
      '${1}',
      '1',
    ];
    const instanceOf = (name) => {
      const fields = Object.fromEntries(names.map((_, i) => [`f${i}`, 'int']));
      const [node] = parseObjectStream(
        serialize(defineClass({ name: 'A', serialVersionUID: 1, fields }).create()),
      );
      const descriptor = {
        ...node.descriptor,
        name,
        fields: node.descriptor.fields.map((field, i) => ({ ...field, name: names[i] })),
      };
      return {
        ...node,
        descriptor,
        classData: [
          { ...node.classData[0], descriptor, fields: Object.fromEntries(names.map((each) => [each, 1])) },
        ],
      };
    };
    const module = classesOf(writeObjectStream(names.map(instanceOf)));
    expect(module.match(/^export const/gm).length).toBeGreaterThan(6);
    expect(compileFor([], [module])).toBe('');
  });

  const IMPORTS = `import { type ClassDefinition, defineClass, type DefinedClass, deserialize, JavaObject, JavaValue } from 'cesu8str/serialization';
    const Base = defineClass({ name: 'a.Base', serialVersionUID: 1n, fields: { id: 'long' } });
    const Point = defineClass({ name: 'a.Point', serialVersionUID: 1n, superclass: Base,
      fields: { x: 'int', tags: 'java.util.List', names: 'java.lang.String[]', other: 'a.Other' } });
    const [value] = deserialize([]);`;

  test('fields have the types of their definition', () => {
    const mistakes = [
      "Point.cast(value).fields.x = '1'",
      'Point.cast(value).fields.y',
      'Point.cast(value).fields.tags.length',
      'Point.cast(value).fields.other.x',
      'Base.cast(value).fields.x',
      'Point.is(value) || value.fields',
    ];
    const program = `${IMPORTS}
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      const { x, id, tags, names, other } = Point.cast(value).fields;
      const isSame: Same<[typeof x, typeof id, typeof tags, typeof names, typeof other],
        [number, bigint, unknown[] | null, (string | null)[] | null, unknown]> = true;
      const Loose = defineClass({ name: 'a.Loose', serialVersionUID: 1n, fields: { at: 'java.util.Date', n: 'int' }, untyped: ['at'] });
      const loose = Loose.cast(value).fields;
      const isLoose: Same<[typeof loose.at, typeof loose.n], [unknown, number]> = true;
      if (Point.is(value)) value.fields.x++;
      ${mistakes.map((code) => `// @ts-expect-error\n${code};`).join('\n')}`;
    expect(compileFor([], [program])).toBe('');
  });

  test.each(readdirSync(RELEASES))('a program in the style of an earlier release compiles: %s', (name) => {
    expect(compile([readFileSync(join(RELEASES, name), 'utf8')], { lib: ['es2022', 'dom'] })).toBe('');
  });
});

test('an editor completes the names of fields in `create`', () => {
  const file = join(folder, 'completion.mts');
  const code = `import { defineClass } from 'cesu8str/serialization';
    defineClass({ name: 'A', serialVersionUID: 1, fields: { x: 'int', y: 'long' } }).create({  });`;
  writeFileSync(file, code);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ''),
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.Node16, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const { entries } = service.getCompletionsAtPosition(file, code.lastIndexOf('{') + 2, {});
  expect(entries.map(({ name }) => name)).toEqual(['x', 'y']);
});
