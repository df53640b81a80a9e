import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, extractClasses, javaHome, jdkTool } from '../../scripts/jdk.cjs';
import { readConstantPool, rewriteLiterals, rewriteUtf8 } from '../../src/classfile';
import { cli, MAIN } from '../support/cli';
import { folder, java, since, slow } from './support';

/** As fixtures/java/PoolDigests.java makes it. Iterating also resolves every reference. */
function digest(pool) {
  const strings = pool.strings().values();
  const bits = new DataView(new ArrayBuffer(8));
  let text = '';
  for (const { kind, index, value } of pool) {
    if (kind === 'Float' || kind === 'Double') bits.setFloat64(0, value);
    if (kind === 'Utf8') {
      text += `${index}=${strings.next().value === value ? value : 'strings() differs from get()'}\n`;
    } else if (kind === 'Integer' || kind === 'Long') text += `${index}=${value}\n`;
    else if (typeof value === 'number') {
      text += `${index}=${Number.isNaN(value) ? 0x7ff8n << 48n : bits.getBigInt64(0)}\n`;
    }
  }
  return createHash('sha1').update(Buffer.from(text, 'utf16le').swap16()).digest('hex');
}

slow("the JDK's own classes", () => {
  let jdkClasses;
  beforeAll(() => (jdkClasses = extractClasses(join(folder, 'jdk'))));

  test('every constant of every class of the JDK equals what DataInput reads', () => {
    const counts = { classes: 0, strings: 0, wrongAsUtf8: 0, unpaired: 0 };
    const wrong = [];
    for (const line of java('PoolDigests', jdkClasses).trim().split('\n')) {
      const [path, expected] = line.split('\t');
      const bytes = readFileSync(path);
      const pool = readConstantPool(bytes);
      if (digest(pool) !== expected || !bytes.equals(rewriteLiterals(bytes, (text) => text)))
        wrong.push(path);
      counts.classes++;
      for (const text of pool.strings()) {
        counts.strings++;
        if (/[\0\ud800-\udfff]/.test(text)) counts.wrongAsUtf8++;
        if (!text.isWellFormed()) counts.unpaired++;
      }
    }
    process.stdout.write(`JDK constants: ${JSON.stringify(counts)}\n`);
    expect(wrong).toEqual([]);
    expect(counts.classes).toBeGreaterThan(10_000);
    expect(counts.unpaired).toBeGreaterThan(0);
  });

  test("`strings` reads the JDK's run-time image as jimage does", () => {
    const script = 'set -o pipefail; "$@" | cut -f 1 | uniq';
    const args = [process.execPath, MAIN, 'strings', 'modules'];
    const listed = execFileSync('bash', ['-c', script, 'bash', ...args], {
      cwd: join(javaHome(), 'lib'),
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const names = readdirSync(jdkClasses, { recursive: true }).filter((name) => name.endsWith('.class'));
    expect(listed.trim().split('\n').sort()).toEqual(names.map((name) => `modules!/${name}`).sort());
  });
});

const sample = compile(join(folder, 'sample'), 'sample');
const greeter = readFileSync(join(sample, 'sample/Greeter.class'));

function run(bytes) {
  mkdirSync(join(folder, 'run/sample'), { recursive: true });
  writeFileSync(join(folder, 'run/sample/Greeter.class'), bytes);
  const lines = jdkTool('java', ['-Xverify:all', '-cp', join(folder, 'run'), 'sample.Greeter'])
    .trim()
    .split('\n');
  return lines.map((line) => String.fromCharCode(...JSON.parse(line)));
}

test('the JVM runs a class whose rewritten literals shared entries with a method and an attribute', () => {
  const bytes = rewriteLiterals(greeter, (text) => `${text}/\0😀\ud800`);
  expect(run(bytes)).toEqual(['greet/\0😀\ud800', 'Code/\0😀\ud800', 'Hello/\0😀\ud800']);
});

test('the JVM runs a class whose method was renamed along with its literal', () => {
  const bytes = rewriteUtf8(greeter, (text) => (text === 'greet' ? 'grüß😀' : text));
  expect(run(bytes)).toEqual(['grüß😀', 'Code', 'Hello']);
});

since(9)('modules', () => {
  test("the strings command reads the JDK's own jar and jmod files", () => {
    const [jar, jmod] = ['sample.jar', 'sample.jmod'].map((name) => join(folder, name));
    jdkTool('jar', ['--create', '--file', jar, '-C', sample, '.']);
    jdkTool('jmod', ['create', '--class-path', jar, jmod]);
    const { status, out } = cli(['strings', '--literals', jar, jmod, join(javaHome(), 'lib/jrt-fs.jar')]);
    expect(status).toBe(0);
    for (const location of [`${jar}!/`, `${jmod}!/classes/`]) {
      expect(out).toContain(`${location}sample/Greeter.class\tHello\n`);
    }
  });
});

since(16)('a class with a record and a concatenation, whose literals are rewritten', () => {
  let original;
  beforeAll(() => (original = compile(join(folder, 'literals'), 'literals')));

  function runWith(replace) {
    const target = mkdtempSync(join(folder, 'rewritten-'));
    for (const name of readdirSync(original)) {
      writeFileSync(join(target, name), rewriteLiterals(readFileSync(join(original, name)), replace));
    }
    return spawnSync(join(javaHome(), 'bin/java'), ['-cp', target, 'Literals', 'yes'], {
      encoding: 'utf8',
    }).stdout.split('\n');
  }

  test('bootstrap arguments are told apart, and the other cases are as the manual says', () => {
    const flagged = [];
    const lines = runWith((text, { isBootstrapArgument }) =>
      isBootstrapArgument ? (flagged.push(text), text) : `${text};\x01`,
    );
    expect(flagged.sort()).toEqual(['See http://example.org/\x01 now', 'left;right']);
    expect(lines.slice(2, 5)).toEqual(['Pair[left=1, right=2]', 'default;\x01', 'SMALL;\x01']);
    expect(runWith((text) => `${text};\x01`)).toEqual(['']);
  });
});
