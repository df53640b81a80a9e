import fc from 'fast-check';
import { ObjectInput, readObjects } from '../../src/serialization';
import * as any from '../support/arbitraries';
import { fixture, STREAMS } from '../support/data';
import { outcomeOf } from '../support/outcome';

test.each(STREAMS)(
  'on %s readObjects gives what ObjectInput gives, however it is cut, ended or damaged',
  async (name) => {
    const whole = fixture(`streams/${name}.ser`);
    const place = fc.nat(whole.length - 1);
    const variant = fc.oneof(
      fc.constant(whole),
      place.map((length) => whole.subarray(0, length)),
      fc.tuple(place, fc.integer({ min: 0x70, max: 0x7f })).map(([at, byte]) => whole.with(at, byte)),
    );
    await fc.assert(
      fc.asyncProperty(variant, any.cutter, async (bytes, cut) => {
        expect(await outcomeOf(() => readObjects(cut(bytes)))).toBe(
          await outcomeOf(() => new ObjectInput(bytes)),
        );
      }),
      { numRuns: whole.length > 5000 ? 4 : 20 },
    );
  },
);
