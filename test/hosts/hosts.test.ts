// One portable suite on each host. The runtimes are installed from npm when first needed; the browsers must be on PATH.

import { join } from 'node:path';
import { HOSTS } from '../../scripts/hosts/install.cjs';
import { runOn } from '../../scripts/hosts/run.cjs';
import { deserialize, extendedConverters, toJson } from '../../src/serialization';
import {
  dexlibStrings,
  ENCODINGS,
  fixture,
  fromHex,
  JDK_STRINGS,
  joined,
  STREAMS,
  WRITTEN,
} from '../support/data';
import { referenceDecode, referenceEncode } from '../support/reference';
import { POLYFILLS, runPolyfilled } from './polyfilled.cjs';

const base64 = (bytes) => Buffer.from(bytes).toString('base64');

/** Each leads some host down a path of its own. */
const FILLERS = {
  ascii: 'plain text ',
  latin1: 'un café au lait ',
  prose: 'it’s a text that is mostly ASCII ',
  cyrillic: 'текст ',
  han: '漢字',
};
const ODD_TEXT = ['', '\0', '\ufeff', '\ufffd', '😀', '\ud83d', '\ude00'];
const ODD_BYTES = [
  '',
  '00',
  'c080',
  'efbbbf',
  'efbfbd',
  'eda0bdedb880',
  'f09f9880',
  'eda0bd',
  'e282',
  'e24141',
  'c1a1',
  'ff',
];
const FEW_BYTES = ['', '00', 'c080', 'f09f9880', 'ff'];

/** How much comes before and after the odd thing: short, at either end, past any sample, and across a window. */
const LAYOUTS = [
  [3, 3],
  [40, 0],
  [0, 1100],
  [1100, 0],
  [1101, 700],
];
const WINDOW_LAYOUT = [128 * 1024 - 1, 70];

/** On both sides of the lengths at which a host's own routine takes over: 16, 24, 36, 96, 128, 1,024, 4,096 and 256 Ki. */
const EDGE_LAYOUTS = {
  ascii: [
    WINDOW_LAYOUT,
    ...[10, 12, 17, 19, 29, 31, 89, 91, 1017, 1019, 4089, 4092].map((after) => [5, after]),
    [300, 3900],
  ],
  latin1: [
    [5, 19],
    [5, 4089],
    [5, 4092],
  ],
  cyrillic: [
    [5, 121],
    [5, 123],
    [142_900, 5],
    [143_100, 5],
  ],
};

const [reading, writing] = [[], []];
for (const [kind, filler] of Object.entries(FILLERS)) {
  for (const layout of [...LAYOUTS, ...(EDGE_LAYOUTS[kind] ?? [])]) {
    const isHuge = layout[0] > WINDOW_LAYOUT[0];
    const [before, after] = layout.map((length) => ''.padEnd(length, filler));
    for (const encoding of layout[0] > 1e5 ? ['mutf-8'] : ENCODINGS) {
      const name = (odd) => `${kind} ${layout} ${JSON.stringify(odd)} in ${encoding}`;
      for (const odd of isHuge ? FEW_BYTES : ODD_BYTES) {
        const bytes = joined(before, fromHex(odd), after);
        const { text, error } = referenceDecode(bytes, encoding);
        reading.push([name(odd), encoding, base64(bytes), text, error && error[0], base64(text)]);
      }
      for (const odd of isHuge ? [] : ODD_TEXT) {
        const text = before + odd + after;
        writing.push([
          name(odd),
          encoding,
          text,
          base64(referenceEncode(encoding === 'mutf-8' ? text : text.toWellFormed(), encoding)),
        ]);
      }
    }
  }
}

const text = 'a\0é€😀'.repeat(1000);
const records = [...JDK_STRINGS, ...JDK_STRINGS];
const input = {
  reading,
  writing,
  text,
  mutf8: base64(referenceEncode(text, 'mutf-8')),
  written: WRITTEN.map(([name, hex]) => [name, base64(fromHex(hex))]),
  formats: {
    greeter: base64(fixture('classes/sample/Greeter.class')),
    literals: ['greet', 'Code', 'Hello', 'nul\0 café 😀 lone\ud800'],
    dex: base64(fixture('classes.dex')),
    dexStrings: dexlibStrings(fixture('classes.dex.txt')),
    records: base64(joined(...records.map(({ writeUTF }) => writeUTF))),
    recordTexts: records.map((record) => record.text),
    // The other suites hold Node's values to what Java says.
    streams: STREAMS.map((name) => {
      const bytes = fixture(`streams/${name}.ser`);
      return [name, base64(bytes), toJson(deserialize(bytes, { converters: extendedConverters }))];
    }),
  },
};

// workerd lets no WebAssembly be compiled at run time.
test.each(HOSTS)('%s', async (host) => {
  const { backend, checks, failures } = await runOn(host, join(__dirname, 'suite.mjs'), input);
  expect([backend, failures]).toEqual([host === 'workerd' ? 'scalar' : 'simd', []]);
  expect(checks).toBeGreaterThan(3 * (reading.length + writing.length));
});

describe.each(Object.keys(POLYFILLS))('with the polyfill %s', (polyfill) => {
  test.each(['scalar', 'simd'])('on the %s back end', async (backend) => {
    expect(await runPolyfilled(polyfill, backend === 'simd', input)).toMatchObject({
      backend,
      decoder: 'function',
      failures: [],
    });
  });
});
