// An independent statement of the rules. Where the library tests ranges of bytes, this lists every valid
// sequence in a trie. An error is then, by definition, the longest prefix of a valid sequence.

const MARKS = [0, 0, 0xc0, 0xe0, 0xf0];
const isSurrogate = (code) => code >= 0xd800 && code <= 0xdfff;
const isHigh = (code) => code >= 0xd800 && code <= 0xdbff;
const isLow = (code) => code >= 0xdc00 && code <= 0xdfff;
const shortest = (code) => (code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4);

function sequence(code, length) {
  const bytes = [];
  for (let i = 1; i < length; i++, code >>= 6) bytes.unshift(0x80 + (code % 64));
  return [MARKS[length] + code, ...bytes];
}

function add(trie, code, length) {
  const bytes = sequence(code, length);
  const last = bytes.pop();
  bytes.reduce((node, byte) => (node[byte] ??= []), trie)[last] = code;
}

const SUPPLEMENTARY = [];
for (let code = 0x10000; code <= 0x10ffff; code++) add(SUPPLEMENTARY, code, 4);

const readers = new Map();

/** Gives a function from bytes and an offset to `{ length, code }`, or to `{ length, isCut }` for an error. */
export function referenceReader(encoding, tolerate = []) {
  const key = [encoding, ...[...tolerate].sort()].join();
  if (!readers.has(key)) readers.set(key, buildReader(encoding, new Set(tolerate)));
  return readers.get(key);
}

function buildReader(encoding, tolerated) {
  const trie = SUPPLEMENTARY.slice();
  for (let code = 1; code <= 0xffff; code++) {
    if (!isSurrogate(code) || encoding !== 'utf-8' || tolerated.has('surrogate')) {
      add(trie, code, shortest(code));
    }
  }
  if (encoding !== 'mutf-8' || tolerated.has('raw-nul')) add(trie, 0, 1);
  if (encoding === 'mutf-8') add(trie, 0, 2);
  for (let code = 0; code < 0x800 && tolerated.has('overlong'); code++) {
    for (let length = shortest(code) + 1; length <= 3; length++) add(trie, code, length);
  }
  const allowsFourByte = encoding === 'utf-8' || tolerated.has('four-byte');
  const allowsUnpaired = encoding === 'mutf-8' || tolerated.has('surrogate');

  function walk(bytes, at) {
    let node = trie;
    for (let length = 0; ; length++) {
      if (typeof node === 'number') return { length, code: node, isCut: false };
      if (at + length === bytes.length) return { length, code: undefined, isCut: true };
      node = node[bytes[at + length]];
      if (node === undefined) return { length: length || 1, code: undefined, isCut: false };
    }
  }

  return (bytes, at) => {
    const first = walk(bytes, at);
    if (first.code > 0xffff && !allowsFourByte) return { length: 4, code: undefined, isCut: false };
    if (!isSurrogate(first.code)) return first;
    const next = walk(bytes, at + 3);
    if (isHigh(first.code) && isLow(next.code)) {
      return { length: 6, code: String.fromCharCode(first.code, next.code).codePointAt(0), isCut: false };
    }
    if (allowsUnpaired) return first;
    const completed = [
      ...bytes.subarray(at + 3, at + 3 + next.length),
      ...[0xed, 0xb0, 0x80].slice(next.length),
    ];
    const isCut = isHigh(first.code) && next.isCut && isLow(walk(completed, 0).code);
    return { length: isCut ? 3 + next.length : 3, code: undefined, isCut };
  };
}

export function referenceSteps(bytes, encoding, tolerate) {
  const read = referenceReader(encoding, tolerate);
  const steps = [];
  for (let at = 0; at < bytes.length; at += steps.at(-1).length) steps.push({ at, ...read(bytes, at) });
  return steps;
}

/** The lossy text, and the first error as [validUpTo, errorLen] or null. */
export function referenceDecode(bytes, encoding, tolerate) {
  const steps = referenceSteps(bytes, encoding, tolerate);
  const bad = steps.find(({ code }) => code === undefined);
  return {
    text: steps.map(({ code }) => String.fromCodePoint(code ?? 0xfffd)).join(''),
    error: bad ? [bad.at, bad.isCut ? null : bad.length] : null,
  };
}

/** Unpaired surrogates are written as they are. Replace them first where they should not be. */
export function referenceEncode(text, encoding) {
  const bytes = [];
  for (const char of encoding === 'utf-8' ? text : text.split('')) {
    const code = char.codePointAt(0);
    bytes.push(...sequence(code, code === 0 && encoding === 'mutf-8' ? 2 : shortest(code)));
  }
  return Uint8Array.from(bytes);
}

/** `indexOf` in code units, where half of a pair is no match. */
export function referenceIndexOf(text, needle, from = 0) {
  const isInPair = (at) => /^[\ud800-\udbff][\udc00-\udfff]$/.test(text.substring(at - 1, at + 1));
  let at = text.indexOf(needle, from);
  while (at >= 0 && needle !== '' && (isInPair(at) || isInPair(at + needle.length)))
    at = text.indexOf(needle, at + 1);
  return at;
}

/** `java.lang.String.compareTo`, as its documentation defines it. */
export function javaCompare(left, right) {
  for (let i = 0; i < left.length && i < right.length; i++) {
    if (left[i] !== right[i]) return left.charCodeAt(i) - right.charCodeAt(i);
  }
  return left.length - right.length;
}
