export const missed = [];

const round = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2));

export const speed = (bytes, nanoseconds) => round((1000 * bytes) / nanoseconds).toLocaleString('en');

/** A ratio for a table. One below its target is marked, and listed at the end of the run. */
export function ratio(value, label, target = 0) {
  const shown = `${value >= 100 ? Math.round(value) : Number(value.toPrecision(value >= 1 ? 3 : 2))}×`;
  return expect(value >= target, shown, `${label}: ${shown}, and the target is ${target}×`);
}

export function expect(isMet, shown, problem) {
  if (!isMet) missed.push(problem);
  return isMet ? shown : `${shown} (missed)`;
}

/** Prints a Markdown table. */
export function table(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => `${cell}`[i === 0 ? 'padEnd' : 'padStart'](widths[i])).join(' | ')} |`;
  const rule = widths.map((width, i) => (i === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  console.log(`\n${title}\n\n${[rows[0], rule, ...rows.slice(1)].map(line).join('\n')}`);
}

/** How much longer ten times the input took. Caches and the collector add some; quadratic would be 100. */
export function growth(value, label) {
  return expect(value < 20, ratio(value), `${label}: ten times the input takes ${ratio(value)} as long`);
}
