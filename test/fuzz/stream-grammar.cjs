// Random streams that follow the grammar, with the JDK's class names around arbitrary contents. They reach
// the converters with cycles, wrong types and irregular writeObject data, which mutation seldom keeps parseable.

const int = (value) => [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255];
const utf = (text) => [0, text.length, ...Buffer.from(text)];
const SIZES = { B: 1, Z: 1, I: 4, J: 8 };

/** Name, flags, and fields as type code and name. */
const CLASSES = [
  'A 2 Ix La Lb',
  'B 3 Bx La',
  'C 3 La Lb',
  'D 3 Zx Jy',
  'E 2',
  'java.util.ArrayList 3 Isize',
  'java.util.LinkedList 3',
  'java.util.TreeMap 3 Lcomparator',
  'java.util.TreeSet 3',
  'java.util.Vector 3 IelementCount LelementData',
  'java.util.CollSer 3 Itag',
  'java.util.Arrays$ArrayList 2 La',
  'java.util.Collections$SingletonMap 2 Lk Lv',
  'java.util.Collections$SingletonSet 2 Lelement',
  'java.util.Collections$CopiesList 2 In Lelement',
  'java.util.Collections$SetFromMap 2 Lm',
  'java.util.Collections$UnmodifiableList 2 Lc Llist',
  'java.util.Collections$SynchronizedMap 3 Lmutex Lm',
  'java.lang.Integer 2 Ivalue',
  'java.lang.StringBuilder 3',
  'java.math.BigInteger 3 Isignum Lmagnitude',
  'java.math.BigDecimal 3 Iscale LintVal',
  'java.time.Ser 12',
  'java.lang.Throwable 3 Lcause LdetailMessage LstackTrace LsuppressedExceptions',
  'java.util.concurrent.atomic.AtomicReference 2 Lvalue',
  'java.util.TreeMap$AscendingSubMap 2 ZfromStart ZtoEnd Lhi Llo Lm',
  'com.google.common.collect.ImmutableMap$SerializedForm 2 Lkeys Lvalues',
  'com.google.common.collect.HashMultimap 3',
  'com.google.common.collect.LinkedHashMultimap 3',
].map((line) => line.split(' '));

/** An exact read converts a class only if it has the JDK's serialVersionUID. */
const UIDS = {
  'java.util.ArrayList': 8683452581122892189n,
  'java.util.LinkedList': 876323262645176354n,
  'java.util.TreeMap': 919286545866124006n,
  'java.util.TreeSet': -2479143000061671589n,
  'java.util.Vector': -2767605614048989439n,
  'java.time.Ser': -7683839454370182990n,
};
const long = (value) => [...new Uint8Array(BigInt64Array.of(value).buffer)].reverse();

exports.generateStream = (random) => {
  let handles = 0;
  const small = () => (random.oneIn(8) ? 0x70 + random.below(15) : random.below(4));
  const number = (size) =>
    Array.from({ length: size }, (_, i) => (i === size - 1 || random.oneIn(12) ? small() : 0));
  const string = (text) => (handles++, [0x74, ...utf(text)]);
  const block = (bytes) => [0x77, bytes.length, ...bytes];

  function descriptor([name, flags, ...fields], superclass) {
    handles++;
    const field = (text) => [
      text.charCodeAt(0),
      ...utf(text.slice(1)),
      ...(text[0] === 'L' ? string('LA;') : []),
    ];
    const own = [
      0x72,
      ...utf(name),
      ...long(UIDS[name] ?? 1n),
      Number(flags),
      0,
      fields.length,
      ...fields.flatMap(field),
    ];
    return [
      ...own,
      ...(random.oneIn(20) ? value(1) : []),
      0x78,
      ...(superclass ? descriptor(superclass) : [0x70]),
    ];
  }

  function classData([, flags, ...fields], depth) {
    const values = () => fields.flatMap((text) => (text[0] === 'L' ? value(depth) : number(SIZES[text[0]])));
    const counted = (count = random.below(3)) => [
      ...block(int(count)),
      ...Array.from({ length: count << random.below(2) }, () => value(depth)).flat(),
    ];
    if (flags === '2') return values();
    if (flags === '12') return [...block([1 + random.below(14), ...random.some(14, () => number(1))]), 0x78];
    const parts = random.pick([
      [values],
      [values, counted],
      [values, counted],
      [counted],
      [counted, values],
      [],
    ]);
    return [...parts.flatMap((part) => part()), 0x78];
  }

  function value(depth) {
    if (depth === 0 || random.oneIn(3)) {
      if (handles > 0 && random.oneIn(2)) {
        return [0x71, ...int(0x7e0000 + handles - 1 - random.below(Math.min(handles, 8)))];
      }
      return random.oneIn(2) ? [0x70] : string(random.pick(['', 'a']));
    }
    if (random.oneIn(5)) {
      const [name, length] = [random.pick(['[B', '[C', '[LA;', '[LA;']), random.below(3)];
      const type = descriptor([name, 2]);
      handles++;
      const element = () => (name === '[LA;' ? value(depth - 1) : number(name === '[B' ? 1 : 2));
      return [0x75, ...type, ...int(length), ...Array.from({ length }, element).flat()];
    }
    const hierarchy = [random.pick(CLASSES), ...(random.oneIn(6) ? [random.pick(CLASSES)] : [])];
    const type = descriptor(...hierarchy);
    handles++;
    return [0x73, ...type, ...hierarchy.reverse().flatMap((each) => classData(each, depth - 1))];
  }

  const between = () =>
    random.pick([() => [], () => [], () => block(number(4)), () => ((handles = 0), [0x79])])();
  return Buffer.from([0xac, 0xed, 0, 5, ...value(4), ...random.some(2, () => [...between(), ...value(3)])]);
};
