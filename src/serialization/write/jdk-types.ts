// What each class of the JDK that we read or write extends and implements, in any Java from 8 to 25. `npm run test:jvm`
// checks it against the JDKs by reflection. Guava's classes have their supertypes in the JDK alone.

import { classBehind } from '../converters/time.js';
import { OBJECT } from '../model/java-class.js';

const BOX = 'Number Comparable Constable';
const CHRONO = 'Temporal TemporalAdjuster Comparable';

/** By package and name, the direct supertypes but `Object` and `Serializable`. A simple name is first sought in its row's package. */
// prettier-ignore
const DIRECT: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'java.lang': {
    Appendable: '', CharSequence: '', Cloneable: '', Comparable: '', Iterable: '', Number: '',
    String: 'CharSequence Comparable Constable ConstantDesc',
    StringBuilder: 'Appendable CharSequence Comparable', StringBuffer: 'Appendable CharSequence Comparable',
    Boolean: 'Comparable Constable', Character: 'Comparable Constable', Byte: BOX, Short: BOX,
    Integer: `${BOX} ConstantDesc`, Long: `${BOX} ConstantDesc`, Float: `${BOX} ConstantDesc`, Double: `${BOX} ConstantDesc`,
  },
  'java.lang.constant': { Constable: '', ConstantDesc: '' },
  'java.math': { BigInteger: 'Number Comparable', BigDecimal: 'Number Comparable' },
  'java.io': { File: 'Comparable' },
  'java.net': { URI: 'Comparable', URL: '', InetAddress: '', Inet4Address: 'InetAddress', Inet6Address: 'InetAddress' },
  'java.sql': { Date: 'java.util.Date', Time: 'java.util.Date', Timestamp: 'java.util.Date' },
  'java.time.temporal': { TemporalAccessor: '', Temporal: 'TemporalAccessor', TemporalAdjuster: '', TemporalAmount: '' },
  'java.time.chrono': {
    ChronoLocalDate: CHRONO, ChronoLocalDateTime: CHRONO, ChronoZonedDateTime: 'Temporal Comparable', ChronoPeriod: 'TemporalAmount',
  },
  'java.time': {
    Instant: CHRONO, LocalTime: CHRONO, OffsetTime: CHRONO, OffsetDateTime: CHRONO, Year: CHRONO, YearMonth: CHRONO,
    LocalDate: 'ChronoLocalDate', LocalDateTime: 'ChronoLocalDateTime', ZonedDateTime: 'ChronoZonedDateTime',
    MonthDay: 'TemporalAccessor TemporalAdjuster Comparable', Duration: 'TemporalAmount Comparable', Period: 'ChronoPeriod',
    ZoneId: '', ZoneRegion: 'ZoneId', ZoneOffset: 'ZoneId TemporalAccessor TemporalAdjuster Comparable',
  },
  'java.util': {
    UUID: 'Comparable', Date: 'Cloneable Comparable', Locale: 'Cloneable', Currency: '', BitSet: 'Cloneable',
    Calendar: 'Cloneable Comparable', GregorianCalendar: 'Calendar', JapaneseImperialCalendar: 'Calendar',
    TimeZone: 'Cloneable', SimpleTimeZone: 'TimeZone',

    RandomAccess: '', Collection: 'Iterable', SequencedCollection: 'Collection', List: 'SequencedCollection',
    Queue: 'Collection', Deque: 'Queue SequencedCollection',
    AbstractCollection: 'Collection', AbstractList: 'AbstractCollection List', AbstractSequentialList: 'AbstractList',
    AbstractQueue: 'AbstractCollection Queue',
    ArrayList: 'AbstractList RandomAccess Cloneable', LinkedList: 'AbstractSequentialList Deque Cloneable',
    Vector: 'AbstractList RandomAccess Cloneable', Stack: 'Vector',
    ArrayDeque: 'AbstractCollection Deque Cloneable', PriorityQueue: 'AbstractQueue',

    Set: 'Collection', SequencedSet: 'Set SequencedCollection', SortedSet: 'SequencedSet', NavigableSet: 'SortedSet',
    AbstractSet: 'AbstractCollection Set', HashSet: 'AbstractSet Cloneable', LinkedHashSet: 'HashSet SequencedSet',
    TreeSet: 'AbstractSet NavigableSet Cloneable', EnumSet: 'AbstractSet Cloneable',

    Map: '', SequencedMap: 'Map', SortedMap: 'SequencedMap', NavigableMap: 'SortedMap', AbstractMap: 'Map', Dictionary: '',
    HashMap: 'AbstractMap Cloneable', LinkedHashMap: 'HashMap SequencedMap', TreeMap: 'AbstractMap NavigableMap Cloneable',
    Hashtable: 'Dictionary Map Cloneable', Properties: 'Hashtable',
    EnumMap: 'AbstractMap Cloneable', IdentityHashMap: 'AbstractMap Cloneable',
    TreeMap$AscendingSubMap: 'AbstractMap NavigableMap', TreeMap$DescendingSubMap: 'AbstractMap NavigableMap',

    Arrays$ArrayList: 'AbstractList RandomAccess', Collections$CopiesList: 'AbstractList RandomAccess',
    Collections$EmptyList: 'AbstractList RandomAccess', Collections$SingletonList: 'AbstractList RandomAccess',
    Collections$EmptySet: 'AbstractSet', Collections$SingletonSet: 'AbstractSet',
    Collections$EmptyMap: 'AbstractMap', Collections$SingletonMap: 'AbstractMap',
    Collections$SetFromMap: 'AbstractSet', Collections$SequencedSetFromMap: 'AbstractSet SequencedSet',
    Collections$AsLIFOQueue: 'AbstractQueue', Collections$CheckedQueue: 'Queue',
    Collections$UnmodifiableNavigableSet$EmptyNavigableSet: 'NavigableSet',
    Collections$UnmodifiableNavigableMap$EmptyNavigableMap: 'NavigableMap',
    ImmutableCollections$ListN: 'AbstractCollection List RandomAccess',
    ImmutableCollections$SetN: 'AbstractCollection Set', ImmutableCollections$MapN: 'AbstractMap',
  },
  'java.util.concurrent': {
    BlockingQueue: 'Queue', BlockingDeque: 'BlockingQueue Deque', TransferQueue: 'BlockingQueue',
    ArrayBlockingQueue: 'AbstractQueue BlockingQueue', LinkedBlockingQueue: 'AbstractQueue BlockingQueue',
    PriorityBlockingQueue: 'AbstractQueue BlockingQueue', LinkedBlockingDeque: 'AbstractQueue BlockingDeque',
    LinkedTransferQueue: 'AbstractQueue TransferQueue',
    ConcurrentLinkedQueue: 'AbstractQueue', ConcurrentLinkedDeque: 'AbstractCollection Deque',
    CopyOnWriteArrayList: 'List RandomAccess Cloneable', CopyOnWriteArraySet: 'AbstractSet',
    ConcurrentSkipListSet: 'AbstractSet NavigableSet Cloneable', ConcurrentHashMap$KeySetView: 'Set',
    ConcurrentMap: 'Map', ConcurrentNavigableMap: 'ConcurrentMap NavigableMap', ConcurrentHashMap: 'AbstractMap ConcurrentMap',
    ConcurrentSkipListMap: 'AbstractMap ConcurrentNavigableMap Cloneable',
    ConcurrentSkipListMap$SubMap: 'AbstractMap ConcurrentNavigableMap Cloneable',
  },
  'java.util.concurrent.atomic': {
    AtomicBoolean: '', AtomicInteger: 'Number', AtomicLong: 'Number', AtomicReference: '',
    AtomicIntegerArray: '', AtomicLongArray: '', AtomicReferenceArray: '',
    LongAdder: 'Number', DoubleAdder: 'Number', LongAccumulator: 'Number', DoubleAccumulator: 'Number',
  },
  'sun.util.calendar': { ZoneInfo: 'TimeZone' },
  'com.google.common.collect': {
    ImmutableList: 'AbstractCollection List RandomAccess', ImmutableAsList: 'AbstractCollection List RandomAccess',
    ImmutableSet: 'AbstractCollection Set', ImmutableEnumSet: 'AbstractCollection Set',
    ImmutableSortedSet: 'AbstractCollection NavigableSet',
    ImmutableMultiset: 'AbstractCollection', ImmutableSortedMultiset: 'AbstractCollection',
    ImmutableMap: 'Map', ImmutableEnumMap: 'Map', ImmutableSortedMap: 'NavigableMap',
    ImmutableListMultimap: '', ImmutableSetMultimap: '', ArrayListMultimap: '', HashMultimap: '', TreeMultimap: '',
    LinkedListMultimap: '', LinkedHashMultimap: '', Multimaps$CustomMultimap: '', Multimaps$CustomListMultimap: '',
    Multimaps$CustomSetMultimap: '', Multimaps$CustomSortedSetMultimap: '',
  },
};

/** The views of `Collections`: each is the interface that it is named for. */
function viewRows(): Record<string, string> {
  const rows: Record<string, string> = {};
  for (const family of ['Unmodifiable', 'Synchronized', 'Checked']) {
    const sequenced = family === 'Unmodifiable' ? ' SequencedCollection SequencedSet SequencedMap' : '';
    for (const type of `Collection List Set SortedSet NavigableSet Map SortedMap NavigableMap${sequenced}`.split(
      ' ',
    )) {
      rows[`Collections$${family}${type}`] = type;
    }
    rows[`Collections$${family}RandomAccessList`] = 'List RandomAccess';
  }
  return rows;
}

let table: Map<string, ReadonlySet<string>> | undefined;

/** By full name, all supertypes and the class itself. */
export function jdkTypes(): ReadonlyMap<string, ReadonlySet<string>> {
  if (table) return table;
  const packages = Object.entries({ ...DIRECT, 'java.util': { ...DIRECT['java.util'], ...viewRows() } });
  const rows = packages.flatMap(([scope, names]) =>
    Object.entries(names).map(([name, above]) => ({ scope, name, above, full: `${scope}.${name}` })),
  );
  const byName = new Map(rows.flatMap((row) => [[row.full, row] as const, [row.name, row] as const]));
  const closureOf = ({ scope, above, full }: (typeof rows)[0]): string[] => [
    full,
    ...above.split(' ').flatMap((name) => {
      const row = byName.get(`${scope}.${name}`) ?? byName.get(name);
      return row ? closureOf(row) : [];
    }),
  ];
  table = new Map(rows.map((row) => [row.full, new Set(closureOf(row))]));
  return table;
}

/** Whether a `className` is known to be a `type`. */
export function isA(className: string, type: string): boolean {
  if (type === className || type === OBJECT || type === 'java.io.Serializable') return true;
  return jdkTypes().get(className)?.has(type) ?? false;
}

/** What a type of collection reads as. */
export function collectionKindOf(type: string): 'Array' | 'Set' | 'Array or Set' | 'Map' | undefined {
  if (isA(type, 'java.util.Map')) return 'Map';
  if (isA(type, 'java.util.Set')) return 'Set';
  if (isA(type, 'java.util.List') || isA(type, 'java.util.Queue')) return 'Array';
  return isA(type, 'java.util.Collection') ? 'Array or Set' : undefined;
}

/** By its tag, what the proxy of `List.of`, `Set.of`, `Map.of` and `Stream.toList` stands for. */
const IMMUTABLE = ['ListN', 'ListN', 'SetN', 'MapN', 'ListN'];

/**
 * The class that Java ends up with, where that in the stream resolves to another.
 * `tag` is the object's field of that name, and `block` its first annotation.
 */
export function resolvedClassOf(name: string, tag: unknown, block: unknown): string {
  if (!/^(java|com\.google)\./.test(name)) return name;
  if (name === 'java.util.CollSer') return `java.util.ImmutableCollections$${IMMUTABLE[Number(tag) & 0xff]}`;
  if (name === 'java.net.InetAddress') return 'java.net.Inet4Address';
  // A view of a list is written without its `RandomAccess`, and gets that back if the list has it.
  const resolved = classBehind(name, block)
    .replace(/\$(SerializationProxy|(Enum)?SerializedForm)$/, '')
    .replace(/(?<=\$(Unmodifiable|Synchronized))List$/, 'RandomAccessList');
  return jdkTypes().has(resolved) ? resolved : name;
}
