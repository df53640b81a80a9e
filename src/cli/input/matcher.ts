// Finds any of many words in a text, in one pass and at one table look-up for each character.
//
// This is the automaton of Aho and Corasick. A state is the longest end of the text so far that some word starts with.
// It departs from theirs in making a state and a move only when a text first needs them, since most never do.

/** In a word, this stands for a run of punctuation or white space of any length. */
export const GAP = ' ';

export interface Match<T> {
  /** Where the word starts in the text, and where it ends. */
  readonly at: number;
  readonly end: number;
  readonly value: T;
}

/** The state that a search starts in. In the table of moves, 0 means that the move is not known yet. */
const START = 1;

/** The moves of one state. */
const ROW = 256;

interface Place {
  state: number;
  at: number;
}

/** Moves `place` on, up to a move that is not known yet or that ends a word. Nearly all the time is spent here. */
function followKnownMoves(moves: Int32Array, bytes: Uint8Array, place: Place): void {
  const { length } = bytes;
  let row = ROW * place.state;
  let { at } = place;
  for (; at < length; at++) {
    const next = moves[row + bytes[at]];
    if (next <= 0) break;
    row = next;
  }
  place.state = row / ROW;
  place.at = at;
}

export class Matcher<T> {
  readonly #values: ReadonlyMap<string, T>;
  readonly #sortedWords: readonly string[];
  readonly #isGap: (char: string) => boolean;
  /** By state: its text, and the words that end with it. */
  readonly #texts: string[] = [''];
  readonly #endingWords: string[][] = [[]];
  readonly #states = new Map<string, number>();
  /** At `ROW * state + character`: where the row of the next state starts. It is negated if a word ends there. */
  #moves = new Int32Array(256 * ROW);

  /** No word starts with a gap. */
  constructor(values: ReadonlyMap<string, T>, isGap: (char: string) => boolean) {
    this.#values = values;
    this.#sortedWords = [...values.keys()].sort();
    this.#isGap = isGap;
    this.#stateOf('');
  }

  /** The words between `from` and `to`, in the order of their ends. `text` has no character above U+00FF. */
  *matches(text: string, from: number, to: number): Generator<Match<T>, void> {
    // A loop reads bytes three times as fast as it reads a slice of a string.
    const bytes = Buffer.from(text.slice(from, to), 'latin1');
    const place = { state: START, at: 0 };
    while (this.#advanceToWord(bytes, place)) {
      const end = from + place.at;
      for (const word of this.#endingWords[place.state]) {
        yield { at: this.#startOf(word, text, end), end, value: this.#values.get(word) as T };
      }
    }
  }

  /** Moves `place` to the end of the next word, and says whether there is one. */
  #advanceToWord(bytes: Uint8Array, place: Place): boolean {
    for (;;) {
      followKnownMoves(this.#moves, bytes, place);
      if (place.at === bytes.length) return false;
      const code = bytes[place.at++];
      const next = this.#moves[ROW * place.state + code] || this.#learnMove(place.state, code);
      place.state = Math.abs(next) / ROW;
      if (next < 0) return true;
    }
  }

  #learnMove(state: number, code: number): number {
    const before = this.#texts[state];
    const char = String.fromCharCode(code);
    const symbol = this.#isGap(char) ? GAP : char;
    let move = ROW * state;
    if (symbol !== GAP || !before.endsWith(GAP)) {
      let text = before + symbol;
      while (!this.#startsWord(text)) text = text.slice(1);
      const next = this.#stateOf(text);
      move = this.#endingWords[next].length > 0 ? -ROW * next : ROW * next;
    }
    this.#moves[ROW * state + code] = move;
    return move;
  }

  #stateOf(text: string): number {
    const known = this.#states.get(text);
    if (known !== undefined) return known;
    const state = this.#texts.push(text) - 1;
    const ends = Array.from(text, (_, start) => text.slice(start));
    this.#endingWords.push(ends.filter((end) => this.#values.has(end)));
    this.#states.set(text, state);
    if (ROW * state === this.#moves.length) {
      const larger = new Int32Array(2 * this.#moves.length);
      larger.set(this.#moves);
      this.#moves = larger;
    }
    return state;
  }

  /** If any word starts with `text`, the first that is not sorted before it does. */
  #startsWord(text: string): boolean {
    const words = this.#sortedWords;
    let low = 0;
    let high = words.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (words[middle] < text) low = middle + 1;
      else high = middle;
    }
    return low < words.length && words[low].startsWith(text);
  }

  /** Where `word` starts, given where it ends. */
  #startOf(word: string, text: string, end: number): number {
    let at = end;
    for (let i = word.length - 1; i >= 0; i--) {
      at--;
      while (word[i] === GAP && this.#isGap(text[at - 1])) at--;
    }
    return at;
  }
}
