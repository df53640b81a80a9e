// Real JNI calls: through each host's foreign-function interface as docs/jni.md gives them, and through an addon.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { programOf } from '../../scripts/hosts/install.cjs';
import { javaHome, javaVersion } from '../../scripts/jdk.cjs';
import { anyText } from '../support/arbitraries';
import { scratchFolder } from '../support/data';
import { blocksOf, furnish, runExample } from '../support/manual';

const folder = furnish(scratchFolder());
const SERVER = javaVersion() > 8 ? 'lib/server' : 'jre/lib/amd64/server';
const [node, calls, bun, deno] = blocksOf('docs/jni.md', 'ts ffi');

test.each([
  ['Node 26', node, ['--no-warnings']],
  ['Bun', bun, []],
  [
    'Deno',
    deno,
    ['run', '--allow-ffi', '--allow-env', '--allow-read', '--no-lock', '--node-modules-dir=manual'],
  ],
])("the manual's example on %s", (host, start, args) => {
  writeFileSync(join(folder, 'package.json'), '{ "dependencies": { "cesu8str": "*" } }');
  const env = { JAVA_HOME: javaHome(), DENO_NO_UPDATE_CHECK: '1', DENO_DIR: folder, DO_NOT_TRACK: '1' };
  runExample(folder, start.replace('lib/server', SERVER) + calls, 'example.mjs', {
    command: [programOf(host), ...args],
    env,
  });
});

test("the manual's example of a pointer from JVMTI", () => {
  const [jvmti] = blocksOf('docs/jni.md', 'ts jvmti');
  runExample(folder, node.replace('lib/server', SERVER) + jvmti, 'jvmti.mjs', {
    command: [programOf('Node 26'), '--no-warnings'],
    env: { JAVA_HOME: javaHome() },
  });
});

/** As the manual says. Under -Xcheck:jni, which the addon sets, the JVM prints any complaint. */
function buildAddon() {
  writeFileSync(join(folder, 'addon.c'), blocksOf('docs/jni.md', 'c')[0]);
  const command = blocksOf('docs/jni.md', 'sh addon')[0].replaceAll('lib/server', SERVER);
  execFileSync('sh', ['-c', command], { cwd: folder, env: { ...process.env, JAVA_HOME: javaHome() } });
}

test('our bytes go into NewStringUTF, and come back from GetStringUTFChars', () => {
  buildAddon();
  const texts = [
    '',
    '😀',
    '\0',
    'a\0b',
    '\ud800',
    '\udc00\ud800',
    'é😀\0'.repeat(50_000),
    ...fc.sample(anyText, 1000),
  ];
  writeFileSync(join(folder, 'texts.json'), JSON.stringify(texts));
  const program = `
    const { encodedLength } = require('cesu8str');
    const { borrowCString, fromCString, toCString } = require('cesu8str/jni');
    const pass = require('./addon.node');
    let count = 0;
    for (const text of require('./texts.json')) {
      const [bytes, length, seenByJava] = pass(toCString(text));
      [seenByJava, fromCString(bytes), new Uint8Array(bytes)]; // → [text, text, toCString(text)]
      [encodedLength(text, 'mutf-8'), borrowCString(bytes).byteLength]; // → [length, length]
      count++;
    }
    count; // → ${texts.length}`;
  runExample(folder, program, 'texts.cjs');
});
