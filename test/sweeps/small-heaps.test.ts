// Calls whose memory must follow their result, each in a process with a small heap.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

function printed(megabytes, code) {
  const library = JSON.stringify(join(__dirname, '../../dist/cjs/index.js'));
  const script = `const { decode, transcode } = require(${library}); ${code}`;
  const { status, stdout } = spawnSync(process.execPath, [`--max-old-space-size=${megabytes}`, '-e', script]);
  return [status, stdout.toString().trim()];
}

test('lossy transcode of 100 MB with a fault in every 200 bytes, under a heap of 64 MB', () => {
  const code = `const bytes = Buffer.alloc(1e8, 'a'.repeat(199) + '\\xff', 'latin1');
    const expected = Buffer.alloc(101e6, 'a'.repeat(199) + '\\ufffd');
    console.log(expected.equals(transcode(bytes, 'utf-8', 'mutf-8', { lossy: true })));`;
  expect(printed(64, code)).toEqual([0, 'true']);
});

test.each(['abcdefghié', 'abcdefghijk'])(
  'decode of 700 MB of %s is a RangeError, under a heap of 256 MB',
  (text) => {
    const code = `try { decode(Buffer.alloc(11 * 64e6, '${text}'), 'mutf-8'); } catch (error) { console.log(String(error)); }`;
    expect(printed(256, code)).toEqual([
      0,
      expect.stringMatching(/^RangeError: .* too long for a JavaScript string/),
    ]);
  },
);
