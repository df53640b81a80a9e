// What an ordinary read gives for a field of each declared type, for the compiler and for the check at run time.

import { typeTag } from '../../base/arguments.js';
import { JavaObject } from '../model/java-values.js';
import { collectionKindOf } from './jdk-types.js';

/** The types that the compiler knows. A name added here would break programs that rely on its `unknown`. */
// prettier-ignore
const CLASSES = {
  boolean: ['java.lang.Boolean'],
  number: ['java.lang.Byte', 'java.lang.Short', 'java.lang.Integer', 'java.lang.Float', 'java.lang.Double'],
  bigint: ['java.lang.Long', 'java.math.BigInteger'],
  string: [
    'java.lang.String', 'java.lang.Character', 'java.lang.StringBuilder', 'java.lang.StringBuffer', 'java.math.BigDecimal',
    'java.util.UUID', 'java.time.Duration', 'java.time.Instant', 'java.time.LocalDate', 'java.time.LocalTime',
    'java.time.LocalDateTime', 'java.time.ZonedDateTime', 'java.time.ZoneId', 'java.time.ZoneOffset', 'java.time.OffsetTime',
    'java.time.OffsetDateTime', 'java.time.Year', 'java.time.YearMonth', 'java.time.MonthDay', 'java.time.Period',
  ],
  Date: ['java.util.Date', 'java.sql.Date', 'java.sql.Time'],
  Array: [
    'java.util.List', 'java.util.ArrayList', 'java.util.LinkedList', 'java.util.Vector', 'java.util.Stack', 'java.util.Queue',
    'java.util.Deque', 'java.util.ArrayDeque', 'java.util.PriorityQueue', 'java.util.concurrent.CopyOnWriteArrayList',
    'java.util.concurrent.BlockingQueue', 'java.util.concurrent.BlockingDeque', 'java.util.concurrent.ArrayBlockingQueue',
    'java.util.concurrent.LinkedBlockingQueue', 'java.util.concurrent.LinkedBlockingDeque', 'java.util.concurrent.LinkedTransferQueue',
    'java.util.concurrent.PriorityBlockingQueue', 'java.util.concurrent.ConcurrentLinkedQueue', 'java.util.concurrent.ConcurrentLinkedDeque',
  ],
  Set: [
    'java.util.Set', 'java.util.HashSet', 'java.util.LinkedHashSet', 'java.util.SortedSet', 'java.util.NavigableSet', 'java.util.TreeSet',
    'java.util.EnumSet', 'java.util.concurrent.CopyOnWriteArraySet', 'java.util.concurrent.ConcurrentSkipListSet',
  ],
  'Array or Set': ['java.util.Collection'],
  Map: [
    'java.util.Map', 'java.util.HashMap', 'java.util.LinkedHashMap', 'java.util.SortedMap', 'java.util.NavigableMap', 'java.util.TreeMap',
    'java.util.Hashtable', 'java.util.Properties', 'java.util.EnumMap', 'java.util.IdentityHashMap', 'java.util.concurrent.ConcurrentMap',
    'java.util.concurrent.ConcurrentHashMap', 'java.util.concurrent.ConcurrentNavigableMap', 'java.util.concurrent.ConcurrentSkipListMap',
  ],
  Int8Array: ['byte[]', '[B'],
  Int16Array: ['short[]', '[S'],
  Uint16Array: ['char[]', '[C'],
  Int32Array: ['int[]', '[I'],
  BigInt64Array: ['long[]', '[J'],
  Float32Array: ['float[]', '[F'],
  Float64Array: ['double[]', '[D'],
} as const;

const PRIMITIVES = {
  boolean: 'boolean',
  char: 'string',
  byte: 'number',
  short: 'number',
  int: 'number',
  float: 'number',
  double: 'number',
  long: 'bigint',
} as const;

interface Types {
  boolean: boolean;
  number: number;
  bigint: bigint;
  string: string;
  Date: Date;
  Array: unknown[];
  Set: Set<unknown>;
  'Array or Set': unknown[] | Set<unknown>;
  Map: Map<unknown, unknown>;
  Int8Array: Int8Array;
  Int16Array: Int16Array;
  Uint16Array: Uint16Array;
  Int32Array: Int32Array;
  BigInt64Array: BigInt64Array;
  Float32Array: Float32Array;
  Float64Array: Float64Array;
}

export type Kind = keyof Types;

type KindOf<Type> = { [K in Kind]: Type extends (typeof CLASSES)[K][number] ? K : never }[Kind];

export type Read<Type> = Type extends keyof typeof PRIMITIVES
  ? Types[(typeof PRIMITIVES)[Type]]
  : [KindOf<Type>] extends [never]
    ? Type extends `${infer Element}[]`
      ? Read<Element>[] | null
      : unknown
    : Types[KindOf<Type>] | null;

/** The kind of the values of a type as `defineClass` takes it, if we convert them. */
export function kindOf(type: string): Kind | undefined {
  if (Object.hasOwn(PRIMITIVES, type)) return PRIMITIVES[type as keyof typeof PRIMITIVES];
  const kind = (Object.keys(CLASSES) as Kind[]).find((each) =>
    (CLASSES[each] as readonly string[]).includes(type),
  );
  return kind ?? (type.endsWith('[]') ? 'Array' : undefined);
}

/** Where in a value it is not what `Read` says: the steps, what was expected, and what is there. */
export type Difference = readonly [where: string, expected: string, found: unknown];

export function checkerOf(type: string): (value: unknown) => Difference | undefined {
  const typed = kindOf(type);
  const kind = typed ?? collectionKindOf(type);
  if (!kind) return () => undefined;
  const isNullable = !Object.hasOwn(PRIMITIVES, type);
  const tags = kind.split(' or ');
  const element = kind === 'Array' && type.endsWith('[]') ? checkerOf(type.slice(0, -2)) : undefined;
  return (value) => {
    // An application's own collection is a `JavaObject`, which only `unknown` can stand for.
    if ((value === null && isNullable) || (!typed && value instanceof JavaObject)) return undefined;
    if (!tags.includes(typeof value === 'object' ? typeTag(value) : typeof value)) {
      return ['', `${/^[AI]/.test(kind) ? 'an' : 'a'} ${kind}${isNullable ? ' or null' : ''}`, value];
    }
    for (let i = 0; element && i < (value as unknown[]).length; i++) {
      const difference = element((value as unknown[])[i]);
      if (difference) return [`[${i}]${difference[0]}`, difference[1], difference[2]];
    }
    return undefined;
  };
}
