import { fileURLToPath } from 'node:url';
import { runOn } from '../scripts/hosts/run.cjs';
import { loadTexts } from './corpus.mjs';
import { ratio, speed, table } from './report.mjs';

export const HOSTS = ['Node', 'Node 24', 'Node 26', 'Bun', 'Deno', 'Chromium', 'Firefox'];

/** The least share of the host's own speed that each job should reach. */
const TARGETS = { decode: 0.8, encode: 0.65, encodeInto: 0.45 };

const targetOf = (host, job) => (host === 'Firefox' ? 0 : TARGETS[job]);

/** The name of a host in a table. */
export const labelOf = (host) => (host === 'Node' ? `Node ${parseInt(process.versions.node)}` : host);

/** What a module of `portable/` gives on `host`. */
export const measureOn = (host, name, input) =>
  runOn(host, fileURLToPath(new URL(`portable/${name}.mjs`, import.meta.url)), input);

export async function run({ corpus, host: hosts = HOSTS }) {
  const texts = loadTexts(corpus);
  const names = texts.map(([name]) => name);
  const results = [];
  for (const host of hosts) {
    results.push(
      await measureOn(
        host,
        'codec',
        texts.map(([, text]) => text),
      ),
    );
  }
  const rows = (cell) => [
    ['host', ...names],
    ...hosts.map((host, i) => [labelOf(host), ...results[i].map((times, j) => cell(times, host, names[j]))]),
  ];
  for (const [job, native] of [
    ['decode', 'nativeDecode'],
    ['encode', 'nativeEncode'],
    ['encodeInto', 'nativeEncodeInto'],
  ]) {
    table(
      `${job}, MB/s`,
      rows((times) => speed(times.size, times[job])),
    );
    table(
      `${job}, times as fast as the host's own UTF-8 routine`,
      rows((times, host, name) =>
        ratio(times[native] / times[job], `${job} of ${name} on ${labelOf(host)}`, targetOf(host, job)),
      ),
    );
  }
  table(
    'isValid, MB/s',
    rows((times) => speed(times.size, times.isValid)),
  );
  table(
    'The bound on encode: copying its result to a new array, times as fast as TextEncoder',
    rows((times) => ratio(times.nativeEncode / times.copy)),
  );
}
