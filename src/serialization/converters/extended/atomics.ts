// The holders of java.util.concurrent.atomic, and BitSet.

import { javaClass } from '../../model/java-class.js';
import type { JavaClass } from '../../model/nodes.js';
import { Sc, Tc } from '../../model/protocol.js';
import { NUMBER } from '../boxes.js';
import { elementsOf, MAX_ENTRIES } from '../collections.js';
import { type Converter, type ConverterContext, isCount, ofFields } from '../converter.js';
import { toPrimitive, writePrimitive } from '../primitives.js';
import { mustBe, type Writer } from '../writer.js';

/** The value of a holder is that of its field, also to a cycle. */
function holder(field: string, ...others: string[]): Converter {
  return { ...ofFields([field, ...others], (fields) => fields[field]), delegate: field, isHolder: true };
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

/** Bit `i` is bit `i % 64` of word `i / 64`. */
function wordsOf(value: unknown): BigInt64Array {
  const indices = elementsOf(value).map((index) => {
    if (isCount(index, 2 ** 31 - 1)) return index;
    throw mustBe(
      'a Set of indices, which are ints from 0',
      index,
      typeof index === 'number' ? RangeError : TypeError,
    );
  });
  const words = new BigInt64Array(indices.reduce((count, index) => Math.max(count, (index >> 6) + 1), 0));
  for (const index of indices) words[index >> 6] |= 1n << BigInt(index & 63);
  return words;
}

export function atomicWriters(): Writer[] {
  const atomic = (name: string, uid: bigint, code: string, superclass: JavaClass | null = NUMBER): Writer => {
    const type = javaClass(
      `java.util.concurrent.atomic.${name}`,
      uid,
      Sc.Serializable,
      [['value', code]],
      superclass,
    );
    return {
      name: type.name,
      type,
      readsAs: code === 'J' ? 'long' : 'int',
      write: (value, { out }) => writePrimitive(out, code, value),
    };
  };
  const bitSet = javaClass('java.util.BitSet', 7997698588986878753n, Sc.Custom, [['bits', '[J']]);
  return [
    atomic('AtomicInteger', 6214790243416807050n, 'I'),
    atomic('AtomicLong', 1927816293512124184n, 'J'),
    {
      ...atomic('AtomicBoolean', 4654671469794556979n, 'I', null),
      readsAs: 'boolean',
      write: (value, { out }) => void out.writeInt(Number(toPrimitive('Z', value))),
    },
    {
      name: bitSet.name,
      type: bitSet,
      readsAs: 'int[]',
      identify: (value) => (elementsOf(value) as number[]).sort(),
      write(value, sink) {
        sink.part(wordsOf(value));
        sink.out.writeByte(Tc.EndBlockData);
      },
    },
  ];
}
