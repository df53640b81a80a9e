// Streams that try to make a reader do far more work than they have bytes. Each grows with `n`.

import {
  array,
  block,
  descriptor,
  END,
  longString,
  NULL,
  object,
  ref,
  repeat,
  stream,
  u32,
} from './builders';
import { joined } from './data';

const times = (n, make) => Buffer.concat(Array.from({ length: n }, (_, i) => Buffer.from(make(i))));

/** `n` containers, each inside the last. `open` and `close` are the bytes around the one inside. */
const nest = (tag, type, open, close) => (n) =>
  stream([tag], type, open, repeat(joined([tag], ref(0), open), n - 1), NULL, repeat(close, n));

const custom = (name, fields) => descriptor(name, fields, { flags: 3 });

export const NESTINGS = {
  fields: nest(0x73, descriptor('A', ['Lnext']), [], []),
  arrays: nest(0x75, descriptor('[Ljava.lang.Object;'), u32(1), []),
  lists: nest(0x73, custom('java.util.LinkedList'), block(u32(1)), END),
  sets: nest(0x73, custom('java.util.HashSet'), block([...u32(16), ...u32(0), ...u32(1)]), END),
  'map keys': nest(0x73, custom('java.util.TreeMap'), block(u32(1)), [...NULL, ...END]),
  'map values': nest(0x73, custom('java.util.TreeMap'), [...block(u32(1)), ...NULL], END),
  wrappers: nest(0x73, descriptor('java.util.Collections$UnmodifiableList', ['Lc']), [], []),
  'external data': nest(0x73, descriptor('A', [], { flags: 12 }), [], END),
  'fields that look like tags': nest(0x73, custom('A', ['Bx']), NULL, END),
};

const chain = (n, fields) => joined(repeat(descriptor('A', fields, { superclass: [] }), n), NULL);
const bigInteger = descriptor('java.math.BigInteger', ['Isignum', 'Lmagnitude']);
const byteArray = (length) => array(descriptor('[B'), length, repeat([0x11], length));

export const AMPLIFIERS = {
  'instances of a long chain of empty superclasses': (n) => stream(chain(n), repeat(object(ref(0)), n)),
  'instances of each class in a chain': (n) =>
    stream(
      chain(n),
      times(n, (i) => object(ref(i))),
    ),
  'a chain whose classes all hide one field': (n) => stream(object(chain(n, ['Bx']), repeat([1], n))),
  'small subclasses of a class with many fields': (n) =>
    stream(
      custom(
        'A',
        Array.from({ length: Math.min(n, 30_000) }, (_, i) => `Z${i}`),
      ),
      repeat(object(descriptor('B', [], { superclass: ref(0) }), END), n),
    ),
  'descriptors inside class annotations': (n) =>
    stream(repeat(descriptor('A').subarray(0, -2), n), repeat([...END, ...NULL], n)),
  'one long string, many times': (n) => stream(longString('x'.repeat(10 * n)), repeat(ref(0), n)),
  'one long class name, many times': (n) =>
    stream(descriptor('x'.repeat(60_000), ['By'.padEnd(60_000, 'y')]), repeat(object(ref(0), [1]), n)),
  'one huge BigInteger': (n) => stream(object(bigInteger, u32(1), byteArray(100 * n))),
  'many BigIntegers of one magnitude': (n) =>
    stream(bigInteger, byteArray(10 * n), repeat(object(ref(0), u32(1), ref(3)), n)),
  'many BigDecimals of one integer': (n) =>
    stream(
      descriptor('java.math.BigDecimal', ['Iscale', 'LintVal']),
      object(bigInteger, u32(1), byteArray(n)),
      repeat(object(ref(0), u32(2), ref(4)), n),
    ),
  'many Vectors of one array': (n) =>
    stream(
      descriptor('java.util.Vector', ['IelementCount', 'LelementData']),
      array(descriptor('[LA;'), n, repeat(NULL, n)),
      repeat(object(ref(0), u32(n), ref(3)), n),
    ),
  'many huge nCopies': (n) =>
    stream(
      descriptor('java.util.Collections$CopiesList', ['In', 'Lelement']),
      repeat(object(ref(0), u32(1e6), NULL), n),
    ),
  'guesses that all end in damage': (n) =>
    stream(custom('A', ['Bx']), repeat(object(ref(0), NULL, NULL, END), n), [0]),
  'aborts under guesses': (n) => joined(NESTINGS['fields that look like tags'](n).subarray(0, -n), [0x7b, 0]),
};

const booleans = (count) => Array.from({ length: count }, (_, i) => `Zf${i}`);
const instances = (type, data) => (n) => stream(type, repeat(object(ref(0), data), n));

/** Streams whose results take far more memory than they have bytes. Each has `n` of its unit, which takes `size` bytes. */
export const DENSE = {
  'tiny blocks': { size: 4, make: (n) => stream(repeat([0x77, 1, 1, 0x70], n)) },
  nulls: { size: 1, make: (n) => stream(array(descriptor('[LA;'), n, repeat(NULL, n))) },
  resets: { size: 1, make: (n) => stream(repeat([0x79], n)) },
  'empty objects': { size: 6, make: instances(descriptor('A'), []) },
  'a new descriptor for each object': {
    size: 25,
    make: (n) => stream(times(n, (i) => object(descriptor(`C${i}`)))),
  },
  'new fields after each reset': {
    size: 90,
    make: (n) =>
      stream(
        times(n, (i) =>
          joined(
            object(
              descriptor(
                'A',
                [...'abcdef'].map((name) => `Z${name}${i}`),
              ),
              u32(0),
              [0, 0],
            ),
            [0x79],
          ),
        ),
      ),
  },
  'small subclasses of a class with 200 fields': {
    size: 224,
    make: (n) =>
      stream(
        descriptor('A', booleans(200)),
        repeat(object(descriptor('B', [], { superclass: ref(0) }), repeat([0], 200)), n),
      ),
  },
  'objects with 2,000 booleans': {
    size: 2006,
    make: instances(descriptor('A', booleans(2000)), repeat([0], 2000)),
  },
  'fields named like indices': { size: 8, make: instances(descriptor('A', ['Z1000', 'Z2000']), [0, 0]) },
  'instances of a chain of 1,000 writeObject classes': {
    size: 1006,
    make: instances(
      joined(repeat(descriptor('A', [], { flags: 3, superclass: [] }), 1000), NULL),
      repeat(END, 1000),
    ),
  },
  'empty maps': { size: 6, make: instances(descriptor('java.util.Collections$EmptyMap'), []) },
  'tiny byte arrays': { size: 10, make: (n) => stream(descriptor('[B'), repeat(array(ref(0), 0), n)) },
  'class objects': { size: 6, make: (n) => stream(descriptor('A'), repeat([0x76, ...ref(0)], n)) },
  'objects that are all guesses': { size: 8, make: instances(custom('A', ['Bx']), [0x70, 0x78]) },
  'items before fields that never come': {
    size: 3,
    make: (n) =>
      stream(
        object(
          custom('A', [
            ['La', 'Ljava/lang/String;'],
            ['Lb', 'Ljava/lang/String;'],
          ]),
          repeat([0x70, 0x77, 0], n),
          END,
        ),
      ),
  },
  'aborted writes': { size: 2, make: (n) => stream(repeat([0x7b, 0x70], n)) },
  exceptions: { size: 7, make: instances(descriptor('java.lang.Throwable', ['LdetailMessage']), NULL) },
};
