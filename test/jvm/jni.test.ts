// Builds and runs the addon exactly as docs/jni.md gives it. Under -Xcheck:jni the JVM prints any complaint.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { javaHome } from '../../scripts/jdk.cjs';
import { anyText } from '../support/arbitraries';
import { scratchFolder } from '../support/data';
import { blocksOf, furnish, runExample } from '../support/manual';

const folder = furnish(scratchFolder());
const block = (language) => blocksOf('docs/jni.md', language)[0];

beforeAll(() => {
  writeFileSync(join(folder, 'addon.c'), block('c'));
  execFileSync('sh', ['-c', block('sh')], { cwd: folder, env: { ...process.env, JAVA_HOME: javaHome() } });
});

test('the worked example', () => runExample(folder, block('cjs'), 'example.cjs'));

test('our bytes go into NewStringUTF, and come back from GetStringUTFChars', () => {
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
