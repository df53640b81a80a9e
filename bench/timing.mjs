import { Bench } from 'tinybench';

/** Keeps results alive, so that no call can be optimised away. */
export const sink = { value: undefined };

/** Reading a character makes V8 join a string that was built from pieces, so nobody defers that cost. */
export function use(result) {
  sink.value = typeof result === 'string' ? String.prototype.charCodeAt.call(result, 0) : result;
}

export const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/**
 * Nanoseconds for a call of each job. The jobs take turns, so a slow spell of the machine falls on all
 * of them. A round gives the mean, which includes garbage collection; the result is the median round.
 */
export function time(jobs, { rounds = 5, milliseconds = 80, settleFor = 12 * milliseconds } = {}) {
  const entries = Object.entries(jobs).map(([name, job]) => ({
    name,
    job,
    calls: batchSize(job),
    means: [],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, job, calls, means } of entries) {
      settle(job, calls, settleFor);
      const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
      const [{ result }] = bench.add(name, () => repeat(job, calls), { async: false }).runSync();
      means.push((1e6 * result.latency.mean) / calls);
    }
  }
  return Object.fromEntries(entries.map(({ name, means }) => [name, median(means)]));
}

/**
 * Runs the job until it stops touching fresh memory, or for `limit` ms. The job before may have let the
 * allocator give its pages back, and a short round would time getting them again and little else.
 */
function settle(job, calls, limit) {
  const deadline = performance.now() + limit;
  if (limit === 0) return;
  for (let faults = Infinity; faults > 20 && performance.now() < deadline;) {
    const before = process.resourceUsage().minorPageFault;
    for (const end = performance.now() + limit / 50; performance.now() < end;) repeat(job, calls);
    faults = process.resourceUsage().minorPageFault - before;
  }
}

function repeat(job, calls) {
  for (let i = 0; i < calls; i++) use(job());
}

/** Warms the job up, and finds how many calls take long enough for the clock not to matter. */
function batchSize(job) {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < 50; calls++) use(job());
  return Math.ceil(calls / 100);
}

/** Milliseconds for one call of a job that is too long to repeat. */
export function once(job, isRight) {
  const start = performance.now();
  const result = job();
  use(result);
  const elapsed = performance.now() - start;
  if (!isRight(result)) throw new Error(`a wrong result from ${job}`);
  return elapsed;
}
