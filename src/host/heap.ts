interface Globals {
  readonly process?: Partial<NodeJS.Process>;
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit?: number } };
}

/** Bytes of heap that a program may fill, if the host tells. */
export function heapLimit(): number | undefined {
  const { process, performance } = globalThis as Globals;
  // Bun answers with a figure that follows what is in use.
  if (process?.versions?.bun) return undefined;
  try {
    const total = process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit;
    if (!total) return performance?.memory?.jsHeapSizeLimit;
    // That includes V8's young generation, where no result stays: 48 MiB, from V8 13 192, and less on a small machine.
    const young = (parseInt(process?.versions?.v8 ?? '') >= 13 ? 192 : 48) * 2 ** 20;
    return Math.max(total - young, total / 8);
  } catch {
    // workerd has the function, which throws.
    return undefined;
  }
}
