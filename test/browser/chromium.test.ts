import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { programOf } from '../../scripts/hosts/install.cjs';
import { JDK_STRINGS, ROOT, toHex, toUnits, utf8 } from '../support/data';
import { referenceEncode } from '../support/reference';

const TEXTS = {
  paired: `\ufeff${'a\0é€😀'.repeat(30_000)}`,
  unpaired: `\ufeff${'é€'.repeat(40_000)}\ud800${'😀'.repeat(20_000)}\udc00\ud800`,
  ascii: 'plain '.repeat(30_000),
  jdk: JDK_STRINGS.map(({ text }) => text).join(''),
  short: '\ufeff\ud800',
};

const server = createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://localhost');
  if (pathname === '/') {
    response.writeHead(200, {
      'content-type': 'text/html',
      'content-security-policy': searchParams.get('policy'),
    });
    response.end('<script type="module" src="/test/browser/page.mjs"></script>');
  } else if (pathname.startsWith('/text/')) {
    response.end(referenceEncode(TEXTS[pathname.slice('/text/'.length)], 'mutf-8'));
  } else {
    const body = await readFile(join(ROOT, pathname)).catch(() => null);
    response.writeHead(body ? 200 : 404, { 'content-type': 'text/javascript' }).end(body);
  }
});

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: programOf('Chromium'), args: ['--disable-quic'] });
  await once(server.listen(0, '127.0.0.1'), 'listening');
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

test.each([
  ['simd', "script-src 'self' 'wasm-unsafe-eval'"],
  ['scalar', "script-src 'self'"],
])('the %s back end runs under "%s"', async (backend, policy) => {
  const page = await browser.newPage();
  const query = new URLSearchParams([
    ['policy', policy],
    ...Object.keys(TEXTS).map((name) => ['text', name]),
  ]);
  await page.goto(`http://127.0.0.1:${server.address().port}/?${query}`);
  const [formats, ...results] = await page.evaluate('window.results');

  expect(formats).toEqual({
    backend,
    literal: toUnits('nul\0 café 😀 lone\ud800'),
    session: ['Zoë 😀', 9007199254740993n, 'home'],
    others: ['\0😀', '\0😀'],
  });
  Object.entries(TEXTS).forEach(([name, text], i) => {
    const mutf8 = referenceEncode(text, 'mutf-8');
    const expected = {
      text: toUnits(text),
      mutf8: toHex(mutf8),
      utf8: toHex(utf8(text)),
      streamedText: toUnits(text),
      streamedUtf8: toHex(utf8(text)),
      errorAt: mutf8.length,
    };
    expect([name, Object.keys(expected).filter((key) => results[i][key] !== expected[key])]).toEqual([
      name,
      [],
    ]);
  });
});
