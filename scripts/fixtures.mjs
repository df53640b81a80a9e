// Writes the fixtures again from fixtures/java.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile, writeFixtures } from './jdk.cjs';

const classes = mkdtempSync(join(tmpdir(), 'cesu8str-'));
try {
  writeFixtures(compile(classes), 'fixtures');
} finally {
  rmSync(classes, { recursive: true });
}
