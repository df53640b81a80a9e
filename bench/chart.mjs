// Draws decoding and encoding speed as an SVG dot plot. The scale is logarithmic, so a distance is a ratio.

const SERIES = [
  ['cesu8str', '#0b6bcb', 'decode', 'encode'],
  ['Node (UTF-8)', '#2e8540', 'TextDecoder', 'TextEncoder'],
  ['JDK', '#8a4fbf', 'JDK readUTF', 'JDK writeUTF'],
  ['iconv-lite', '#d9730d', 'iconv-lite decode', 'iconv-lite encode'],
  ['mutf-8', '#6b6b6b', 'mutf-8 decode', 'mutf-8 encode'],
];
const TICKS = [10, 100, 1000, 10_000];
const [LEFT, TOP, PANEL, ROW, DECADE] = [100, 70, 390, 28, 100];

const label = (x, y, text, style = '') =>
  `<text x="${x}" y="${y}" ${style}>${text.replace(/[<&]/g, (char) => `&#${char.charCodeAt(0)};`)}</text>`;
const line = (x1, y1, x2, y2) => `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="#ddd"/>`;
const dot = (x, y, colour) =>
  `<circle cx="${x.toFixed(1)}" cy="${y}" r="5.5" fill="${colour}" fill-opacity="0.9"/>`;

export function drawChart(results) {
  const rowY = (row) => TOP + ROW * (row + 0.5);
  const bottom = TOP + ROW * results.length;
  const parts = [
    ...SERIES.flatMap(([name, colour], i) => [
      dot(LEFT + 130 * i, 20, colour),
      label(LEFT + 130 * i + 12, 24, name),
    ]),
    ...results.map(({ name }, row) => label(LEFT - 14, rowY(row) + 4, name, 'text-anchor="end"')),
  ];
  ['Decode', 'Encode'].forEach((title, panel) => {
    const left = LEFT + PANEL * panel;
    const x = (speed) => left + DECADE * Math.log10(Math.max(speed, TICKS[0]) / TICKS[0]);
    parts.push(label(left, TOP - 12, `${title}, MB/s`, 'font-weight="bold"'));
    for (const tick of TICKS) {
      parts.push(
        line(x(tick), TOP, x(tick), bottom),
        label(x(tick), bottom + 18, tick.toLocaleString('en'), 'text-anchor="middle"'),
      );
    }
    results.forEach(({ size, times }, row) => {
      parts.push(line(left, rowY(row), left + PANEL - 40, rowY(row)));
      for (const [, colour, ...jobs] of SERIES.toReversed()) {
        if (times[jobs[panel]]) parts.push(dot(x((1000 * size) / times[jobs[panel]]), rowY(row), colour));
      }
    });
  });
  const size = `width="${LEFT + 2 * PANEL}" height="${bottom + 32}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">
<rect ${size} fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}
