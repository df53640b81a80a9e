// The readers say here what they make, so that a stream ends in an error and not in a heap abort.
// What each thing costs is known to `readers/budget.ts` alone.

/** A comment names what `count` counts, and then what `bytes` does. */
export const enum Made {
  // By the parser
  Handle,
  /** Bytes. */
  String,
  /** A string that has turned out not to be ASCII: code units; its bytes. */
  WideText,
  /** Fields or interfaces; the descriptor's bytes. */
  Class,
  /** Levels. */
  Nesting,
  /** Places in a list that is still growing. */
  GrowingList,
  // For values
  /** The items of an object or an array. */
  Items,
  Array,
  /** Elements. */
  Booleans,
  /** Objects of a few members each. */
  Records,
  /** Keys and values. */
  HashedItems,
  /** Units of work that a converter has asked leave for. */
  Work,
  /** Characters. */
  Keys,
  /** Placements. */
  Notes,
  NotesWithContents,
  /** Members. */
  Snapshot,
  // For nodes
  StringNode,
  /** Blocks. */
  BlockNode,
  /** Fields. */
  DescriptorNode,
  ClassData,
  /** Items. */
  NodeList,
}

/** A state of the ledger, to go back to. */
export interface LedgerMark {
  readonly used: number;
  readonly held: number;
}

/** Each method throws at `position` if there is no room. */
export interface Ledger {
  /** For what the result keeps. */
  add(made: Made, position: number, count?: number, bytes?: number): void;
  /** For what a reset frees. */
  hold(made: Made, position: number, count?: number, bytes?: number): void;
  /** For what is needed for a moment. */
  require(made: Made, position: number, count?: number, bytes?: number): void;
  mark(): LedgerMark;
  rewind(mark: LedgerMark): void;
}
