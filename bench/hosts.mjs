import { fileURLToPath } from 'node:url';
import { runOn } from '../scripts/hosts/run.cjs';
import { loadTexts } from './corpus.mjs';
import { ratio, speed, table } from './report.mjs';

export const HOSTS = ['Node', 'Node 24', 'Node 26', 'Bun', 'Deno', 'Chromium', 'Firefox'];

function targetOf(host, text) {
  if (host === 'Firefox') return 0;
  if ((host === 'Chromium' || host === 'Deno') && /cyrillic|russian|han|chinese/.test(text)) return 2;
  return text === 'sparse emoji' ? 0.5 : 0.8;
}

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
  ]) {
    table(
      `${job}, MB/s`,
      rows((times) => speed(times.size, times[job])),
    );
    table(
      `${job}, times as fast as the host's own UTF-8 routine`,
      rows((times, host, name) =>
        ratio(times[native] / times[job], `${job} of ${name} on ${labelOf(host)}`, targetOf(host, name)),
      ),
    );
  }
  table(
    'The bound on encode: copying its result to a new array, times as fast as TextEncoder',
    rows((times) => ratio(times.nativeEncode / times.copy)),
  );
}
