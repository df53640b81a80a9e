// npm run fuzz -- [TARGET...] [--seconds N | --runs N] [--seed N]
// Structure-aware generation and mutation. A finding is saved in .fuzz/, and the same seed finds it again.

const { mkdirSync, writeFileSync } = require('node:fs');
const { parseArgs } = require('node:util');
const { createContext, runInContext } = require('node:vm');
const { mutate } = require('./mutate.cjs');
const { Random } = require('./random.cjs');
const { outcomes } = require('./support.cjs');

const TARGETS = ['codec', 'classfile', 'dex', 'serialization', 'writing', 'document'];

/** A batch takes about 20 ms, so one that takes this long has met a slow input. */
const BATCH = 100;
const BATCH_TIMEOUT_MS = 5000;

const { values, positionals } = parseArgs({
  options: {
    seconds: { type: 'string', default: '600' },
    runs: { type: 'string' },
    seed: { type: 'string' },
  },
  allowPositionals: true,
});
const seed = Number(values.seed ?? Date.now() % 1e6);

async function fuzz(name) {
  if (!TARGETS.includes(name)) throw new Error(`the targets are ${TARGETS.join(', ')}`);
  const target = require(`./${name}.cjs`);
  const random = new Random(seed);
  const corpus = [...target.seeds];
  const seen = new Set();
  const inputs = [];
  let input;

  function batch() {
    for (let i = 0; i < BATCH; i++) {
      const isFresh = target.generate && random.oneIn(2);
      input = isFresh ? target.generate(random) : random.pick(random.oneIn(2) ? target.seeds : corpus);
      if (!isFresh || random.oneIn(3)) input = mutate(input, corpus, target.tokens, random);
      inputs.push(input);
      target.fuzz(input);
      const before = seen.size;
      for (const outcome of outcomes.splice(0)) seen.add(outcome.replace(/".*"|0x\w+|\b[\dA-F]+\b/g, ''));
      if (seen.size > before) corpus.push(input);
    }
  }

  console.log(`${name}: seed ${seed}`);
  const deadline = Date.now() + 1000 * Number(values.seconds);
  const context = createContext({ batch });
  let runs = 0;
  try {
    for (; values.runs ? runs < Number(values.runs) : Date.now() < deadline; runs += BATCH) {
      runInContext('batch()', context, { timeout: BATCH_TIMEOUT_MS });
      // What is asynchronous cannot run under that clock.
      for (input of inputs.splice(0)) await target.fuzzLater?.(input, random);
    }
    console.log(`${name}: no findings in ${runs} inputs, which had ${seen.size} kinds of outcome`);
  } catch (error) {
    mkdirSync('.fuzz', { recursive: true });
    writeFileSync(`.fuzz/${name}-${seed}`, input);
    console.error(`${name}: a finding after ${runs} inputs is in .fuzz/${name}-${seed}\n`, error);
    process.exitCode = 1;
  }
}

(positionals.length > 0 ? positionals : TARGETS).reduce(
  (done, name) => done.then(() => fuzz(name)),
  Promise.resolve(),
);
