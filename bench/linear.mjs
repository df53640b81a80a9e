import { labelOf, measureOn } from './hosts.mjs';
import { growth, table } from './report.mjs';

export async function run({ host: hosts = ['Node', 'Node 26'] }) {
  for (const host of hosts) {
    const rows = Object.entries(await measureOn(host, 'linear')).map(([job, [small, large]]) => [
      job,
      Math.round(small),
      Math.round(large),
      growth(large / small, `${job} on ${labelOf(host)}`),
    ]);
    table(`Time follows the input, on ${labelOf(host)}`, [
      ['job', 'ms', 'ms for ten times as much', 'growth'],
      ...rows,
    ]);
  }
}
