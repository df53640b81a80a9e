// How each row of `notations.ts` spells the first bytes of a value. A function gives every spelling that some tool
// writes, as far as these bytes decide it. `signatures.ts` makes the search from them.

type Spelling = (byte: number) => string;

/** The signatures ask for tens of thousands of bytes as `--lines` starts, so each is spelt once, when it is first needed. */
function tabled(spell: Spelling): Spelling {
  const table = new Array<string | undefined>(256);
  return (byte) => (table[byte] ??= spell(byte));
}

const hex = tabled((byte) => byte.toString(16).padStart(2, '0'));
const upperHex = tabled((byte) => hex(byte).toUpperCase());
const octal = (byte: number): string => byte.toString(8).padStart(3, '0');

/** `bytes` in each of these spellings. */
function spelled(bytes: Buffer, spellings: readonly Spelling[]): string[] {
  return spellings.map((spell) => bytes.reduce((text, byte) => text + spell(byte), ''));
}

/** A character that matches `plain` stands for itself, and any other has an escape. */
function escaping(plain: RegExp, escape: Spelling): Spelling {
  return tabled((byte) => {
    const char = String.fromCharCode(byte);
    return plain.test(char) ? char : escape(byte);
  });
}

/** A backslash or a double quote gets a backslash before it. Any other byte gets `code` after one. */
function backslashed(code: Spelling): Spelling {
  return (byte) => (byte === 0x5c || byte === 0x22 ? `\\${String.fromCharCode(byte)}` : `\\${code(byte)}`);
}

const HEX_SPELLINGS = [hex, upperHex]
  .flatMap((digits): Spelling[] => [
    digits,
    (byte) => `${digits(byte)} `,
    (byte) => `${digits(byte)}:`,
    (byte) => `0x${digits(byte)}, `,
    (byte) => `0x${digits(byte).replace(/^0/, '')}, `,
  ])
  .map(tabled);

export function spellHex(bytes: Buffer): string[] {
  return spelled(bytes, HEX_SPELLINGS);
}

/** `xxd` and `hexdump -C`. */
export function spellDump(bytes: Buffer): string[] {
  const [first, second] = bytes;
  return [`00000000: ${hex(first)}${hex(second)}`, `00000000  ${hex(first)} ${hex(second)}`];
}

export function spellNumbers(bytes: Buffer): string[] {
  const lists = [new Int8Array(bytes), bytes];
  return [',', ', ', ' '].flatMap((gap) => lists.map((numbers) => numbers.join(gap) + gap));
}

export function spellBase64(bytes: Buffer): string[] {
  // Two bytes decide only two digits, which many words start with. So this adds each digit that may come third.
  if (bytes.length === 2) {
    return [0x00, 0x40, 0x80, 0xc0].map((next) =>
      Buffer.of(...bytes, next)
        .toString('base64')
        .slice(0, 3),
    );
  }
  return [bytes.toString('base64').slice(0, Math.floor((4 * bytes.length) / 3))];
}

const PRINTABLE = /[ !#-[\]-~]/;

const ESCAPES: readonly Spelling[] = [
  escaping(
    PRINTABLE,
    backslashed((byte) => `x${hex(byte)}`),
  ),
  escaping(
    PRINTABLE,
    backslashed((byte) => `x${upperHex(byte)}`),
  ),
  escaping(PRINTABLE, backslashed(octal)),
  escaping(/[ -&(-[\]-~]/, (byte) => `\\x${hex(byte)}`),
  (byte) => `\\x${hex(byte)}`,
  (byte) => `\\${octal(byte)}`,
];

export function spellEscapes(bytes: Buffer): string[] {
  return spelled(bytes, ESCAPES);
}

export function spellDoubledEscapes(bytes: Buffer): string[] {
  return spelled(bytes, ESCAPES.slice(0, 1)).map((text) => text.replaceAll('\\', '\\\\'));
}

const JSON_ESCAPES: readonly Spelling[] = [PRINTABLE, /[ !#-[\]-\xff]/].flatMap((plain) =>
  [hex, upperHex].map((digits) =>
    escaping(
      plain,
      backslashed((byte) => `u00${digits(byte)}`),
    ),
  ),
);

export function spellJson(bytes: Buffer): string[] {
  return spelled(bytes, JSON_ESCAPES);
}

const URL_ESCAPES: readonly Spelling[] = [hex, upperHex].flatMap((digits) => {
  const escape: Spelling = (byte) => `%${digits(byte)}`;
  return [escape, escaping(/\w/, escape), escaping(/[\w.'-]/, escape)];
});

export function spellUrlEncoded(bytes: Buffer): string[] {
  return spelled(bytes, URL_ESCAPES);
}
