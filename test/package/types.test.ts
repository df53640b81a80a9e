// The types, as other people's compilers see them.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../support/data';
import { blocksOf, PAGES } from '../support/manual';
import { install, pack, run } from './support';

const scratch = scratchFolder();
const folder = install(scratch, 'project', [pack(scratch), 'typescript@5.9', '@types/node@22', 'redis@5']);

const COMPILERS = {
  '5.9': join(folder, 'node_modules/.bin/tsc'),
  '6.0': join(ROOT, 'node_modules/.bin/tsc'),
};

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

  test("the manual's TypeScript compiles", () => {
    const programs = PAGES.flatMap((page) => blocksOf(page, 'ts'));
    expect(programs.length).toBeGreaterThan(2);
    expect(compile(programs, { lib: ['es2022'], types: ['node'], skipLibCheck: true })).toBe('');
  });
});
