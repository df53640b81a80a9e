const MAX_SIZE = 16_384;

const EDGES = [
  '00',
  '01',
  '7f',
  '80',
  'ff',
  '0000',
  'ffff',
  '00000000',
  '7fffffff',
  '80000000',
  'ffffffff',
].map((hex) => Buffer.from(hex, 'hex'));

/** A few edits of one input. `tokens` are pieces of its format, and most edits fall where one of them starts. */
exports.mutate = (input, corpus, tokens, random) => {
  const starts = new Set(tokens.map((token) => token[0]));
  const placeIn = (bytes) => {
    let at = random.below(bytes.length + 1);
    if (!random.oneIn(3)) while (at < bytes.length && !starts.has(bytes[at])) at++;
    return at;
  };
  let bytes = input;
  do {
    const at = placeIn(bytes);
    const other = random.pick(corpus);
    const from = placeIn(other);
    const [token, edge] = [random.pick(tokens), random.pick(EDGES)];
    // Where an edit starts, how many bytes it removes, and what it puts there.
    const [start, removed, added] = random.pick([
      [at, 0, token],
      [at, token.length, token],
      [at + random.below(5), edge.length, edge],
      [at + random.below(5), 1, Buffer.of(random.below(256))],
      [at + random.below(5), 1, Buffer.of(bytes[at + 4] + random.below(5) - 2)],
      [at, random.below(40), Buffer.of()],
      [at, random.below(40), other.subarray(from, from + random.below(200))],
      [at, Infinity, other.subarray(from)],
      [at, 0, Buffer.concat(Array(random.below(50)).fill(bytes.subarray(at, at + random.below(30))))],
    ]);
    bytes = Buffer.concat([bytes.subarray(0, start), added, bytes.subarray(start + removed)]).subarray(
      0,
      MAX_SIZE,
    );
  } while (random.oneIn(2));
  return bytes;
};
