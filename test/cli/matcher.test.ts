import fc from 'fast-check';
import { Matcher } from '../../src/cli/input/matcher';
import '../support/arbitraries';

test('it finds what a pattern for each word finds', () => {
  const words = fc.uniqueArray(fc.stringMatching(/^[ab]( ?[ab]){0,3}$/), { minLength: 1 });
  const property = fc.property(words, fc.stringMatching(/^[ab,.]{0,60}$/), (list, text) => {
    const matcher = new Matcher(new Map(list.map((word) => [word, word])), (char) => ',.'.includes(char));
    const found = Array.from(matcher.matches(text, 0, text.length), ({ at, value }) => `${at} ${value}`);
    const expected = list.flatMap((word) =>
      Array.from(
        text.matchAll(new RegExp(`(?=${word.replaceAll(' ', '[,.]+')})`, 'g')),
        ({ index }) => `${index} ${word}`,
      ),
    );
    expect(found.sort()).toEqual(expected.sort());
  });
  fc.assert(property);
});
