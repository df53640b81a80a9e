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

export class Matcher<T> {
  readonly #values: ReadonlyMap<string, T>;
  readonly #sortedWords: readonly string[];
  readonly #isGap: (char: string) => boolean;
  /** By state: its text, and the words that end with it. */
  readonly #texts: string[] = [''];
  readonly #endingWords: string[][] = [[]];
  readonly #states = new Map<string, number>();
  /** The next state, at `256 * state + character`. It is negated if a word ends there. */
  #moves = new Int32Array(256 * 256);

  /** No word starts with a gap. */
  constructor(values: ReadonlyMap<string, T>, isGap: (char: string) => boolean) {
    this.#values = values;
    this.#sortedWords = [...values.keys()].sort();
    this.#isGap = isGap;
    this.#stateOf('');
  }

  /** The words between `from` and `to`, in the order of their ends. `text` has no character above U+00FF. */
  *matches(text: string, from: number, to: number): Generator<Match<T>, void> {
    const place = { state: START, at: from };
    while (this.#advanceToWord(text, place, to)) {
      for (const word of this.#endingWords[place.state]) {
        const value = this.#values.get(word) as T;
        yield { at: this.#startOf(word, text, place.at), end: place.at, value };
      }
    }
  }

  /** Moves `place` to the end of the next word, and says whether there is one. Nearly all the time is spent here. */
  #advanceToWord(text: string, place: { state: number; at: number }, to: number): boolean {
    let moves = this.#moves;
    let { state } = place;
    for (let { at } = place; at < to; at++) {
      const code = text.charCodeAt(at);
      let next = moves[(state << 8) | code];
      if (next <= 0) {
        next ||= this.#learnMove(state, code);
        moves = this.#moves;
        if (next < 0) {
          place.state = -next;
          place.at = at + 1;
          return true;
        }
      }
      state = next;
    }
    return false;
  }

  #learnMove(state: number, code: number): number {
    const before = this.#texts[state];
    const char = String.fromCharCode(code);
    const symbol = this.#isGap(char) ? GAP : char;
    let move = state;
    if (symbol !== GAP || !before.endsWith(GAP)) {
      let text = before + symbol;
      while (!this.#startsWord(text)) text = text.slice(1);
      const next = this.#stateOf(text);
      move = this.#endingWords[next].length > 0 ? -next : next;
    }
    this.#moves[(state << 8) | code] = move;
    return move;
  }

  #stateOf(text: string): number {
    const known = this.#states.get(text);
    if (known !== undefined) return known;
    const state = this.#texts.push(text) - 1;
    const ends = Array.from(text, (_, start) => text.slice(start));
    this.#endingWords.push(ends.filter((end) => this.#values.has(end)));
    this.#states.set(text, state);
    if (256 * state === this.#moves.length) {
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
