import { PassThrough } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { chunks, CodePointDecoder, codePoints, readCodePoints } from '../../src';
import * as any from '../support/arbitraries';
import { fromHex, joined, thrownBy, utf8 } from '../support/data';
import { referenceSteps } from '../support/reference';

describe('chunks', () => {
  test('alternates text and invalid bytes', () => {
    expect([...chunks(fromHex('66 6F 6F F1 80 62 61 72 E2 82'), 'utf-8')]).toEqual([
      { valid: 'foo', invalid: fromHex('F1 80'), offset: 3, incomplete: false },
      { valid: 'bar', invalid: fromHex('E2 82'), offset: 8, incomplete: true },
    ]);
    expect([...chunks([], 'utf-8')]).toEqual([]);
  });

  test('equals the reference, with errors near and far apart', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(900), any.anyBytes), { maxLength: 3 }),
        any.encoding,
        (parts, encoding) => {
          const bytes = joined(...parts.flatMap(([gap, piece]) => ['€'.repeat(gap), piece]));
          const expected = [];
          let valid = '';
          for (const { at, length, code, isCut } of referenceSteps(bytes, encoding)) {
            if (code === undefined) {
              expected.push({ valid, invalid: bytes.slice(at, at + length), offset: at, incomplete: isCut });
            }
            valid = code === undefined ? '' : valid + String.fromCodePoint(code);
          }
          if (valid) {
            expected.push({ valid, invalid: new Uint8Array(0), offset: bytes.length, incomplete: false });
          }
          expect([...chunks(bytes, encoding)]).toEqual(expected);
        },
      ),
      { numRuns: 100 },
    );
  });
});

describe('codePoints', () => {
  test('gives byte offsets, and pulls no more than it needs', () => {
    let pulled = 0;
    function* source() {
      for (const byte of fromHex('61 c080 eda0bd edb880 eda0bd 62 63')) yield (pulled++, byte);
    }
    expect(Array.from(codePoints(source(), 'mutf-8'), (item) => [...item, pulled])).toEqual([
      [0, 0x61, 1],
      [1, 0, 3],
      [3, 0x1f600, 9],
      [9, 0xd83d, 13],
      [12, 0x62, 13],
      [13, 0x63, 14],
    ]);
  });

  test('checks its arguments at once', () => {
    expect(() => codePoints('abc', 'utf-8')).toThrow(TypeError);
    expect(() => codePoints([], 'ascii')).toThrow(RangeError);
  });
});

describe('CodePointDecoder', () => {
  test('keeps the byte that revealed an error', () => {
    const decoder = new CodePointDecoder('utf-8');
    expect(decoder.push(0xe2)).toEqual([]);
    expect(thrownBy(() => decoder.push(0x41))).toMatchObject({ kind: 'invalid-continuation', validUpTo: 0 });
    expect(decoder.push(0xc3)).toEqual([0x41]);
    expect(thrownBy(() => decoder.finish())).toMatchObject({ kind: 'truncated', validUpTo: 2 });
    expect(decoder.finish()).toEqual([]);
  });

  test('going on after each error loses no character and no error', () => {
    fc.assert(
      fc.property(any.anyBytes, any.encoding, (bytes, encoding) => {
        const decoder = new CodePointDecoder(encoding);
        const [codes, errors] = [[], []];
        const succeeds = (call) => {
          try {
            return codes.push(...call()) >= 0;
          } catch (error) {
            return errors.push(error.validUpTo) < 0;
          }
        };
        for (const byte of bytes) succeeds(() => decoder.push(byte));
        while (!succeeds(() => decoder.finish()));
        const steps = referenceSteps(bytes, encoding);
        expect(codes).toEqual(steps.map(({ code }) => code).filter((code) => code !== undefined));
        expect(errors).toEqual(steps.filter(({ code }) => code === undefined).map(({ at }) => at));
      }),
    );
  });
});

describe('readCodePoints', () => {
  test('waits out a stall inside a character, and places its error', async () => {
    const source = new PassThrough();
    const items = readCodePoints(source, 'cesu-8');
    source.write(fromHex('0d 0a eda0bd ed'));
    expect((await items.next()).value).toEqual({ codePoint: 13, offset: 0, line: 1, column: 1 });
    expect((await items.next()).value).toEqual({ codePoint: 10, offset: 1, line: 1, column: 2 });
    const stalled = items.next();
    expect(await Promise.race([stalled, setTimeout(20, 'waiting')])).toBe('waiting');
    source.end(fromHex('b880 ff'));
    expect((await stalled).value).toEqual({ codePoint: 0x1f600, offset: 2, line: 2, column: 1 });
    await expect(items.next()).rejects.toMatchObject({
      kind: 'invalid-lead',
      validUpTo: 8,
      offset: 8,
      line: 2,
      column: 2,
    });
  });

  test.each([
    ['iterable', (stream) => stream],
    ['not iterable', (stream) => ({ getReader: () => stream.getReader() })],
  ])('cancels a Web stream that is %s when it is left early', async (_name, wrap) => {
    const cancel = jest.fn();
    const stream = new ReadableStream({ pull: (controller) => controller.enqueue(utf8('é')), cancel });
    const items = readCodePoints(wrap(stream), 'mutf-8');
    expect((await items.next()).value.codePoint).toBe(0xe9);
    await items.return();
    expect([cancel.mock.calls.length, stream.locked]).toEqual([1, false]);
  });
});
