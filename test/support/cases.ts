// Small streams that the JDK wrote, put together again from their parts.

import { array, block, descriptor, END, NULL, object, ref, stream, string, u32 } from './builders';

const [STRING, custom] = ['Ljava/lang/String;', { flags: 3 }];

export const CASES = {
  /** writeObject(name); writeObject(email); and no defaultWriteObject. */
  ownOrder: stream(
    object(
      descriptor(
        'U',
        [
          ['Lemail', STRING],
          ['Lname', STRING],
        ],
        custom,
      ),
      string('Ann'),
      string('a@b'),
      END,
    ),
  ),
  /** writeInt(28784); writeObject("Ann"); and no defaultWriteObject. */
  ownInt: stream(
    object(descriptor('P', ['Iid', ['Lname', STRING]], custom), block(u32(28784)), string('Ann'), END),
  ),
  /** defaultWriteObject(); writeObject("x"); and replaceObject put a byte[] in the String field a. */
  replaced: stream(
    object(
      descriptor(
        'R',
        [
          ['La', STRING],
          ['Lb', STRING],
        ],
        custom,
      ),
      array(descriptor('[B'), 1, [1]),
      string('B'),
      string('x'),
      END,
    ),
  ),
  /** An exception with a field of its own and no cause, so that its cause field is itself. */
  exception: stream(
    object(
      descriptor('Mine', ['Icode'], {
        superclass: descriptor('java.lang.Throwable', ['Lcause', 'LdetailMessage'], custom),
      }),
      ...[ref(4), string('boom'), END, u32(7)],
    ),
  ),
  /** An anonymous subclass of HashMap, which refers to the object that holds it, and writes a null of its own. */
  mapSubclass: stream(
    object(
      descriptor('Outer', ['Lm']),
      object(
        descriptor('Outer$1', ['Ithreshold', 'Lthis$0'], {
          flags: 3,
          superclass: descriptor('java.util.HashMap', ['FloadFactor', 'Ithreshold'], custom),
        }),
        ...[u32(0x3f400000), u32(12), block([...u32(16), ...u32(1)]), string('a'), ref(2), END],
        ...[u32(0), ref(2), NULL, END],
      ),
    ),
  ),
};
