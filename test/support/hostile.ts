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
