import { HOSTS, labelOf, measureOn } from './hosts.mjs';
import { expect, ratio, table } from './report.mjs';
import { median } from './timing.mjs';

const JOBS = ['decode', 'encode', 'encodeInto', 'encodedLength', 'isValid', 'transcode'];
const SCRIPTS = ['latin', 'cyrillic', 'mixed'];
const SIZES = Array.from({ length: 14 }, (_, i) => 4 ** i);

/** From this size, a cell has a process of its own, so that none inherits a heap. */
const LARGE = 4 << 20;

const nameOf = (size) =>
  size >= 1 << 20 ? `${size >> 20} MiB` : size >= 1024 ? `${size >> 10} KiB` : `${size} B`;

const isDip = (ratios, i) => ratios[i] < Math.min(ratios[i - 1], ratios[i + 1]) / 2;

async function ratiosOf(host, job, script) {
  const cells = SIZES.map((size) => [job, script, size]);
  const alone = async (cell) =>
    (await measureOn(host, 'sweep', { cells: [cell], isLarge: cell[2] >= LARGE }))[0];
  const ratios = await measureOn(host, 'sweep', { cells: cells.filter(([, , size]) => size < LARGE) });
  for (const cell of cells.slice(ratios.length)) ratios.push(await alone(cell));
  // One slow spell of the machine makes a dip too, so such a cell is the median of three.
  for (const [i, cell] of cells.entries()) {
    if (isDip(ratios, i)) ratios[i] = median([ratios[i], await alone(cell), await alone(cell)]);
  }
  return ratios;
}

export async function run({ host: hosts = HOSTS }) {
  for (const host of hosts) {
    const rows = [];
    for (const [job, script] of JOBS.flatMap((each) => SCRIPTS.map((name) => [each, name]))) {
      const ratios = await ratiosOf(host, job, script);
      const problem = (i) => `${job} of ${script} on ${labelOf(host)} dips at ${nameOf(SIZES[i])}`;
      rows.push([
        `${job}, ${script}`,
        ...ratios.map((value, i) => expect(!isDip(ratios, i), ratio(value), problem(i))),
      ]);
    }
    table(
      `${labelOf(host)}: times as fast as the host's own routine; a dip is under half of both neighbours`,
      [['job', ...SIZES.map(nameOf)], ...rows],
    );
  }
}
