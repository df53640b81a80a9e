// Finding every fault in text, to list or count them.

import type { Options, Rules } from '../../codec/rules.js';
import { lengthOf, scan, skipValid } from '../../codec/scanner.js';
import { validLength } from '../../codec/validate.js';
import { readUtfRules } from '../../format/strings.js';
import type { Machine } from '../../serialization/parse/machine.js';
import { Op } from '../../serialization/parse/tape.js';
import { textAt } from '../../serialization/values/builder.js';
import { counted, warn } from '../failure.js';
import { nameOf } from './chunks.js';

/** The offsets of up to `most` faults before `stop`. */
export function faultsIn(bytes: Uint8Array, stop: number, rules: Rules, most = Infinity): number[] {
  const offsets: number[] = [];
  // After the first, the kernels would load all the rest again for each.
  let at = validLength(bytes, rules);
  while (at < stop) {
    offsets.push(at);
    if (offsets.length >= most) break;
    at = skipValid(bytes, at + lengthOf(scan(bytes, at, bytes.length, rules)), stop, rules);
  }
  return offsets;
}

/** The faults in the strings that `parser` has just read. In a name, each U+FFFD is taken for one. */
export function replacedIn({ tape, handles, source }: Machine, options: Options): number {
  const marksIn = (...names: string[]): number => names.join('').split('\ufffd').length - 1;
  let count = 0;
  for (let record = 0; record < tape.length; record++) {
    const [op, id] = [tape.op(record), tape.id(record)];
    const text = op === Op.Entity && tape.offset(record) > 0 && handles.entities.get(id);
    if (typeof text === 'string' && text.includes('\ufffd')) {
      const bytes = source.bytes.subarray(...textAt(source.bytes, tape.offset(record)));
      count += faultsIn(bytes, bytes.length, readUtfRules(options)).length;
    } else if (op === Op.Enum) count += marksIn(handles.entities.get(id + 1) as string);
    else if (op === Op.Annotations) {
      const { name, fieldNames } = handles.classOf(id).shape;
      count += marksIn(name, fieldNames.join(''));
    }
  }
  return count;
}

export function warnOfReplaced(path: string, count: number): void {
  if (count > 0) warn(`${nameOf(path)}: --lossy replaced ${counted(count, 'fault')} with U+FFFD`);
}
