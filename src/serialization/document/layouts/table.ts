// Where each of the JDK's and Guava's collections keeps its members in a stream. `stores.ts` reads and writes by it.

/** What Java demands of a collection's members. */
export interface Traits {
  /** Which members may be null. */
  readonly nulls?: 'none' | 'values' | 'all';
  /** What Java does with the keys as it reads them: it hashes them, trusts their order, or compares them anew. */
  readonly keys?: 'hashed' | 'sorted' | 'heap';
}

export type CollectionKind = 'list' | 'set' | 'map';

export type Form =
  /** Among its annotations, after a block that ends in their number. A `TreeSet` writes its comparator before that. */
  | { readonly form: 'counted'; readonly isMap?: true; readonly startsWithComparator?: true }
  /** The same, in the proxy of `List.of`, `Set.of` and `Map.of`, whose tag says which it stands for. */
  | { readonly form: 'tagged' }
  /** Among its annotations, before this many nulls. */
  | { readonly form: 'terminated'; readonly endMarks: number }
  /** In the array `elementData`, of which `elementCount` are in use. */
  | { readonly form: 'vector' }
  /** In the array `items`: `count` of them from `takeIndex`, in a circle. */
  | { readonly form: 'ring' }
  /** In one array, or the keys in one and the values in another. */
  | { readonly form: 'arrays'; readonly fields: readonly string[]; readonly isOneEntry?: true }
  /** In another collection. If that is a map, they are its keys, and `newValue` says what a new key maps to. */
  | { readonly form: 'backed'; readonly field: string; readonly newValue?: 'true' | 'its field' }
  /** Each in a field of its own, so that the class has one size. */
  | { readonly form: 'fields'; readonly kind: CollectionKind; readonly fields: readonly string[] }
  /** The field `element`, `n` times. */
  | { readonly form: 'copies' };

export type Layout = Form &
  Traits & {
    /** Whether a field names the class that its elements or keys must have. */
    readonly namesType?: true;
  };

/** By name within `java.util`, `java.util.concurrent` or `com.google.common.collect`. A subclass has its superclass's. */
export const LAYOUTS: Readonly<Record<string, Layout>> = {
  ArrayList: { form: 'counted' },
  LinkedList: { form: 'counted' },
  CopyOnWriteArrayList: { form: 'counted' },
  Vector: { form: 'vector' },
  Collections$EmptyList: { form: 'fields', kind: 'list', fields: [] },
  Collections$SingletonList: { form: 'fields', kind: 'list', fields: ['element'] },
  Collections$CopiesList: { form: 'copies' },

  ArrayDeque: { form: 'counted', nulls: 'none' },
  PriorityQueue: { form: 'counted', nulls: 'none', keys: 'heap' },
  PriorityBlockingQueue: { form: 'backed', field: 'q' },
  ConcurrentLinkedQueue: { form: 'terminated', endMarks: 1, nulls: 'none' },
  ConcurrentLinkedDeque: { form: 'terminated', endMarks: 1, nulls: 'none' },
  LinkedTransferQueue: { form: 'terminated', endMarks: 1, nulls: 'none' },
  LinkedBlockingQueue: { form: 'terminated', endMarks: 1, nulls: 'none' },
  LinkedBlockingDeque: { form: 'terminated', endMarks: 1, nulls: 'none' },
  ArrayBlockingQueue: { form: 'ring', nulls: 'none' },

  HashSet: { form: 'counted', keys: 'hashed' },
  TreeSet: { form: 'counted', startsWithComparator: true, keys: 'sorted' },
  EnumSet$SerializationProxy: {
    form: 'arrays',
    fields: ['elements'],
    nulls: 'none',
    keys: 'hashed',
    namesType: true,
  },
  CopyOnWriteArraySet: { form: 'backed', field: 'al', keys: 'hashed' },
  ConcurrentSkipListSet: { form: 'backed', field: 'm', newValue: 'true' },
  Collections$SetFromMap: { form: 'backed', field: 'm', newValue: 'true' },
  ConcurrentHashMap$KeySetView: { form: 'backed', field: 'map', newValue: 'its field' },
  Collections$EmptySet: { form: 'fields', kind: 'set', fields: [], keys: 'hashed' },
  Collections$SingletonSet: { form: 'fields', kind: 'set', fields: ['element'], keys: 'hashed' },

  HashMap: { form: 'counted', isMap: true, keys: 'hashed' },
  Hashtable: { form: 'counted', isMap: true, nulls: 'none', keys: 'hashed' },
  IdentityHashMap: { form: 'counted', isMap: true },
  EnumMap: { form: 'counted', isMap: true, nulls: 'values', keys: 'hashed', namesType: true },
  TreeMap: { form: 'counted', isMap: true, keys: 'sorted' },
  ConcurrentHashMap: { form: 'terminated', endMarks: 2, nulls: 'none', keys: 'hashed' },
  ConcurrentSkipListMap: { form: 'terminated', endMarks: 1, nulls: 'none', keys: 'sorted' },
  Collections$EmptyMap: { form: 'fields', kind: 'map', fields: [], keys: 'hashed' },
  Collections$SingletonMap: { form: 'fields', kind: 'map', fields: ['k', 'v'], keys: 'hashed' },

  CollSer: { form: 'tagged' },

  ImmutableList$SerializedForm: { form: 'arrays', fields: ['elements'], nulls: 'none' },
  ImmutableSet$SerializedForm: { form: 'arrays', fields: ['elements'], nulls: 'none', keys: 'hashed' },
  ImmutableSortedSet$SerializedForm: { form: 'arrays', fields: ['elements'], nulls: 'none', keys: 'sorted' },
  ImmutableMap$SerializedForm: { form: 'arrays', fields: ['keys', 'values'], nulls: 'none', keys: 'hashed' },
  ImmutableSortedMap$SerializedForm: {
    form: 'arrays',
    fields: ['keys', 'values'],
    nulls: 'none',
    keys: 'sorted',
  },
  // A bimap's values must differ too, which is sure of one entry alone. `ImmutableMap.of(key, value)` has this form.
  ImmutableBiMap$SerializedForm: {
    form: 'arrays',
    fields: ['keys', 'values'],
    nulls: 'none',
    isOneEntry: true,
  },
};

const PACKAGES = /^(java\.util\.(concurrent\.)?|com\.google\.common\.collect\.)/;

export function layoutOf(className: string): Layout | undefined {
  const name = className.replace(PACKAGES, '');
  return name !== className && Object.hasOwn(LAYOUTS, name) ? LAYOUTS[name] : undefined;
}
