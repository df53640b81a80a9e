// A compiler is the judge: a program whose class has been rewritten must print what its rewritten source prints.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { JavaClassFileReader } from 'java-class-tools';
import { MUtf8Decoder } from 'mutf-8';
import { compile, extractClasses, javaVersion, jdkTool } from '../../scripts/jdk.cjs';
import { readSourceStrings, rewriteSourceStrings } from '../../src/classfile';
import { Random } from '../fuzz/random.cjs';
import { ROOT } from '../support/data';
import { argumentFor, programOf, WORDS } from '../support/java-source';
import { blocksOf } from '../support/manual';
import { folder, since, slow } from './support';

const REPLACEMENTS = [
  '',
  '\0z',
  'a\0b',
  '😀',
  'Speichern 😀',
  '\ud800',
  'Öffnen',
  'x'.repeat(300),
  '$1 \\ "',
  ...WORDS.slice(0, 4),
];
const PROGRAMS = 6;

/** Gives most words another text, and no two words the same. A text may be one that another word had. */
function replacerOf(random) {
  const kept = random.pick(WORDS.slice(4));
  const texts = random.shuffled(REPLACEMENTS);
  return (text) => (WORDS.includes(text) && text !== kept ? texts[WORDS.indexOf(text)] : text);
}

const javac = (target, sources) => jdkTool('javac', ['-g', '-parameters', '-d', target, ...sources]);
const ecj = (version) => (target, sources) =>
  execFileSync('ecj', [
    `-${version}`,
    '-proc:none',
    '-nowarn',
    '-g',
    '-parameters',
    '-d',
    target,
    ...sources,
  ]);

function judge(compiler, version) {
  const names = Array.from({ length: PROGRAMS }, (_, seed) => `Program${seed}`);
  const replacers = names.map((_, seed) => replacerOf(new Random(100 + seed)));
  function compiled(replacerFor) {
    const target = mkdtempSync(join(folder, 'source-'));
    const sources = names.map((name, seed) => {
      const path = join(target, `${name}.java`);
      writeFileSync(path, programOf(name, version, new Random(seed + 1), replacerFor(seed), seed % 2 === 1));
      return path;
    });
    compiler(target, sources);
    return target;
  }
  const [original, expected] = [compiled(() => (text) => text), compiled((seed) => replacers[seed])];
  const rewritten = mkdtempSync(join(folder, 'rewritten-'));
  for (const file of readdirSync(original).filter((name) => name.endsWith('.class'))) {
    const replace = replacers[names.indexOf(/^\w+/.exec(file)[0])];
    const bytes = rewriteSourceStrings(readFileSync(join(original, file)), replace);
    writeFileSync(join(rewritten, file), bytes);
    // That covers the annotations that reflection cannot see. A compiler leaves an empty part out of a concatenation.
    const listOf = (each) =>
      readSourceStrings(each)
        .filter(({ role }) => role !== 'literal')
        .map(({ text, role, member }) => JSON.stringify([text, role, member]))
        .sort();
    expect([file, listOf(bytes)]).toEqual([file, listOf(readFileSync(join(expected, file)))]);
  }
  const args = [...WORDS, ...REPLACEMENTS].map(argumentFor);
  for (const name of names) {
    const run = (path) => jdkTool('java', ['-Xverify:all', '-cp', path, name, ...args]);
    const wanted = run(expected);
    expect(run(rewritten)).toBe(wanted);
    expect(run(original)).not.toBe(wanted);
  }
}

test('programs that javac compiled', () => judge(javac, javaVersion()));

(javaVersion() === 17 ? describe : describe.skip)('on Java 17 alone: programs that ecj compiled', () => {
  test.each([8, 17])('for Java %i', (version) => judge(ecj(version), version));
});

describe('a switch whose hash codes lie close together, or collide', () => {
  const SOURCE = `public class Dense {
    static int table(String s) { switch (s) { case "a": return 1; case "b": return 2; case "d": return 3; default: return 0; } }
    static int colliding(String s) { switch (s) { case "Aa": return 1; case "BB": return 2; case "far": return 3; default: return 0; } }
    public static void main(String[] args) { for (String arg : args) System.out.print(table(arg) + 4 * colliding(arg)); }
  }`;
  let bytes;
  beforeAll(() => {
    const target = mkdtempSync(join(folder, 'dense-'));
    writeFileSync(join(target, 'Dense.java'), SOURCE);
    javac(target, [join(target, 'Dense.java')]);
    bytes = readFileSync(join(target, 'Dense.class'));
  });
  const rewritten = (texts) => rewriteSourceStrings(bytes, (text) => texts[text] ?? text);

  test('is changed where that can be done in place', () => {
    const target = mkdtempSync(join(folder, 'dense-'));
    writeFileSync(join(target, 'Dense.class'), rewritten({ a: 'Z', b: 'W', d: 'X', Aa: 'xAa', BB: 'xBB' }));
    const args = ['Z', 'W', 'X', 'Y', 'a', 'xAa', 'xBB', 'far', 'Aa'];
    expect(jdkTool('java', ['-Xverify:all', '-cp', target, 'Dense', ...args])).toBe('1230048120');
  });

  test.each([
    [{ a: 'apple' }, /"a" in "table": it is a case of a tableswitch/],
    [{ BB: 'other' }, /"BB" in "colliding": .*shares its hash code with the case "Aa"/],
    [{ far: 'C#' }, /"far" in "colliding": .*would get the hash code of the case "(Aa|BB)"/],
    [{ a: 'b' }, /"a" in "table": it would be the same case of a switch as "b"/],
  ])('is refused for %j', (texts, message) => {
    expect(() => rewritten(texts)).toThrow(
      expect.objectContaining({ code: 'unsupported', message: expect.stringMatching(message) }),
    );
  });
});

test("the manual's recipe gives a jar that Java runs", () => {
  const home = mkdtempSync(join(folder, 'jar-'));
  const classes = compile(join(home, 'classes'), 'client');
  jdkTool('jar', ['cfe', join(home, 'app.jar'), 'Client', '-C', classes, '.']);
  mkdirSync(join(home, 'node_modules'));
  symlinkSync(ROOT, join(home, 'node_modules/cesu8str'));
  symlinkSync(join(ROOT, 'node_modules/fflate'), join(home, 'node_modules/fflate'));
  const recipe = blocksOf('docs/class-files.md', 'ts').find((block) => block.includes('fflate'));
  writeFileSync(join(home, 'recipe.mjs'), transformSync(recipe, { loader: 'ts' }).code);
  execFileSync(process.execPath, ['recipe.mjs'], { cwd: home });
  expect(jdkTool('java', ['-Xverify:all', '-jar', join(home, 'app-secure.jar'), 'Open'])).toBe(
    'https://example.org/users/2/orders\nhunter2\nSave\n',
  );
});

/** The texts that java-class-tools finds behind String constants, and in annotations other than those on types. */
function textsByTools(bytes) {
  const parsed = new JavaClassFileReader().read(bytes);
  const decoder = new MUtf8Decoder(undefined, { ignoreBOM: true });
  const textAt = (index) => decoder.decode(Uint8Array.from(parsed.constant_pool[index].bytes));
  const inAnnotations = new Set();
  JSON.stringify([parsed.fields, parsed.methods, parsed.attributes], (key, value) => {
    if (value?.tag === 's'.charCodeAt(0)) inAnnotations.add(textAt(value.value.const_value_index));
    return key === 'code' ? undefined : value;
  });
  const constants = parsed.constant_pool
    .filter((entry) => entry?.tag === 8)
    .map((entry) => textAt(entry.string_index));
  const isEnum = (parsed.access_flags & 0x4000) !== 0;
  const makesStringsUp = parsed.constant_pool.some(
    (entry, index) =>
      entry?.tag === 1 &&
      /^(\$deserializeLambda\$|enumSwitch|java\/lang\/(runtime\/ObjectMethods|Enum\$EnumDesc))$/.test(
        textAt(index),
      ),
  );
  const fieldNames = isEnum ? parsed.fields.map((field) => textAt(field.name_index)) : [];
  return { constants, inAnnotations, makesStringsUp, fieldNames };
}

slow("the JDK's own classes", () => {
  let paths;
  beforeAll(() => {
    const root = extractClasses(join(folder, 'jdk'));
    paths = readdirSync(root, { recursive: true })
      .filter((name) => name.endsWith('.class'))
      .sort()
      .map((name) => join(root, name));
  });

  test('with no change, each comes back byte for byte', () => {
    const isChanged = (path) => {
      const bytes = readFileSync(path);
      return !bytes.equals(rewriteSourceStrings(bytes, (text) => text));
    };
    expect(paths.length).toBeGreaterThan(10_000);
    expect(paths.filter(isChanged)).toEqual([]);
  });

  test('what is listed of every fourth is what java-class-tools finds', () => {
    const wrong = [];
    let checked = 0;
    for (const path of paths.filter((_, i) => i % 4 === 0)) {
      const bytes = readFileSync(path);
      const { constants, inAnnotations, makesStringsUp, fieldNames } = textsByTools(bytes);
      const listed = readSourceStrings(bytes);
      const [inCode, annotations] = [false, true].map(
        (wanted) =>
          new Set(listed.filter(({ role }) => (role === 'annotation') === wanted).map(({ text }) => text)),
      );
      // eslint-disable-next-line no-control-regex
      const partsOf = (text) => text.match(/[^\x01\x02]+/g) ?? [];
      const known = new Set([...constants, ...constants.flatMap(partsOf)]);
      const isMissing = (text) =>
        !inCode.has(text) && !partsOf(text).every((part) => inCode.has(part)) && !fieldNames.includes(text);
      const problems = [
        ...[...inCode].filter((text) => !known.has(text)),
        ...(makesStringsUp ? [] : constants.filter(isMissing)),
        ...[...annotations, ...inAnnotations].filter(
          (text) => annotations.has(text) !== inAnnotations.has(text),
        ),
      ];
      if (problems.length > 0) wrong.push([path, problems]);
      checked += listed.length;
    }
    expect(wrong).toEqual([]);
    expect(checked).toBeGreaterThan(50_000);
  });

  since(24)('with every string changed', () => {
    test('each verifies, or is refused', () => {
      const target = mkdtempSync(join(folder, 'changed-'));
      const refusals = {};
      let written = 0;
      for (const [i, path] of paths.entries()) {
        const bytes = readFileSync(path);
        try {
          const changed = rewriteSourceStrings(bytes, (text) => `${text}\0é`);
          if (bytes.equals(changed)) continue;
          writeFileSync(join(target, `${i}`), changed);
          written++;
        } catch (error) {
          if (!['unsupported', 'limit'].includes(error.code)) throw error;
          const [reason] = /tableswitch|hash code|ldc could not reach|bytes|pool is full/.exec(error.message);
          refusals[reason] = (refusals[reason] ?? 0) + 1;
        }
      }
      process.stdout.write(`${written} classes changed, and refused: ${JSON.stringify(refusals)}\n`);
      const verifier = compile(join(folder, 'verify'), 'verify');
      expect(jdkTool('java', ['--add-modules', 'ALL-SYSTEM', '-cp', verifier, 'Verify', target])).toBe(
        `${written}\n`,
      );
      expect(Object.values(refusals).reduce((sum, count) => sum + count, 0)).toBeLessThan(written / 100);
    });
  });
});
