// The holders of java.util.concurrent.atomic, and BitSet.

import { MAX_ENTRIES } from '../collections.js';
import { type Converter, type ConverterContext, ofFields } from '../converter.js';

/** The value of a holder is that of its field, also to a cycle. */
function holder(field: string, ...others: string[]): Converter {
  return { ...ofFields([field, ...others], (fields) => fields[field]), delegate: field };
}

function indicesOf({ bits }: Record<string, unknown>, context: ConverterContext): Set<number> | undefined {
  if (!(bits instanceof BigInt64Array) || !context.afford(bits.length)) return undefined;
  const indices = new Set<number>();
  for (let half = 0; half < 2 * bits.length; half++) {
    for (
      let word = Number(BigInt.asIntN(32, bits[half >> 1] >> (half & 1 ? 32n : 0n)));
      word !== 0;
      word &= word - 1
    ) {
      // Asking for each entry stops a huge set early. Eight entries for a byte of input are within the allowance.
      if (indices.size === MAX_ENTRIES || !context.afford(1.5)) return undefined;
      indices.add(32 * half + 31 - Math.clz32(word & -word));
    }
  }
  return indices;
}

export function atomicConverters(): Record<string, Converter> {
  const atomics = {
    // It keeps an int, for the sake of compare-and-set.
    AtomicBoolean: ofFields(['value'], ({ value }) => (typeof value === 'number' ? value !== 0 : undefined)),
    AtomicInteger: holder('value'),
    AtomicLong: holder('value'),
    AtomicReference: holder('value'),
    AtomicIntegerArray: holder('array'),
    AtomicLongArray: holder('array'),
    AtomicReferenceArray: holder('array'),
    LongAdder$SerializationProxy: holder('value'),
    DoubleAdder$SerializationProxy: holder('value'),
    LongAccumulator$SerializationProxy: holder('value', 'identity', 'function'),
    DoubleAccumulator$SerializationProxy: holder('value', 'identity', 'function'),
  };
  return {
    ...Object.fromEntries(
      Object.entries(atomics).map(([name, converter]) => [`java.util.concurrent.atomic.${name}`, converter]),
    ),
    'java.util.BitSet': ofFields(['bits'], indicesOf),
  };
}
