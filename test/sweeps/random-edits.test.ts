import fc from 'fast-check';
import { Cesu8Str } from '../../src';
import '../support/arbitraries';
import { VARIANTS } from '../support/data';
import { referenceEncode } from '../support/reference';

const PIECES = ['a', '\0', 'é€', '😀', '', 'x'.repeat(70)];

test.each(VARIANTS)('in %s a Cesu8String agrees with a plain string under random edits', (variant) => {
  const piece = fc.constantFrom(...PIECES, ...(variant === 'mutf-8' ? ['\ud83d', '\ude00'] : []));
  const method = fc.constantFrom(
    'push',
    'push',
    'insert',
    'insert',
    'pop',
    'remove',
    'truncate',
    'reserve',
    'shrinkToFit',
    'clear',
  );
  fc.assert(
    fc.property(
      piece,
      fc.array(fc.tuple(method, piece, fc.nat()), { maxLength: 30, size: 'max' }),
      (initial, edits) => {
        const source = referenceEncode(initial, variant);
        const actual = Cesu8Str.fromCesu8(source, variant).toMut();
        const snapshots = [];
        let text = initial;
        for (const [name, added, place] of edits) {
          const chars = [...text];
          const [before, after] = [chars.splice(0, place % (chars.length + 1)).join(''), chars];
          const offset = referenceEncode(before, variant).length;
          const last = [...text].at(-1);
          const [args, edited, returned] = {
            push: [[added], text + added, actual],
            insert: [[offset, added], before + added + after.join(''), actual],
            pop: [[], text.slice(0, text.length - (last ?? '').length), last],
            remove: [
              after.length > 0 ? [offset] : [offset, offset],
              before + after.slice(1).join(''),
              after[0] ?? '',
            ],
            truncate: [[offset], before, actual],
            reserve: [[place % 100], text, actual],
            shrinkToFit: [[], text, actual],
            clear: [[], '', actual],
          }[name];
          expect(actual[name](...args)).toBe(returned);
          text = edited;
          expect([actual.toString(), actual.byteLength]).toEqual([
            text,
            referenceEncode(text, variant).length,
          ]);
          expect(actual.capacity).toBeGreaterThanOrEqual(actual.byteLength);
          snapshots.push([actual.toCesu8Str(), text]);
        }
        for (const [str, was] of snapshots) expect(str.bytes).toEqual(referenceEncode(was, variant));
        expect(source).toEqual(referenceEncode(initial, variant));
      },
    ),
  );
});
