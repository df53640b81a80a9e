// Bytes in the notation of a text that `input/notations.ts` has read, so that whatever wrote that can load them.
// Each function keeps the quotes, the prefix and the habits of `text`.

import type { Base64Writer } from './base64.js';

const hexOf = (char: string, digits = 2): string => char.charCodeAt(0).toString(16).padStart(digits, '0');

/** `text`, with what `write` makes of the part between `opening` and `closing` in its place. */
function within(
  text: string,
  opening: RegExp,
  closing: RegExp,
  write: (body: string, start: string) => string,
): string {
  const start = opening.exec(text.slice(0, 200))?.[0] ?? '';
  const end = closing.exec(text.slice(Math.max(start.length, text.length - 200)))?.[0] ?? '';
  return start + write(text.slice(start.length, text.length - end.length), start) + end;
}

export function writeHex(bytes: Buffer, text: string): string {
  return within(text, /^(x(?=')|b(?=['"]))?["']?(\\{1,2}x|[[{])?\s*(0x)?/i, /\s*[\]}]?["']?$/, (body) => {
    const [, gap] = /^[\da-f]{2}([\s,:-]+(?:0x)?)/i.exec(body) ?? [];
    const digits = /[A-F]/.test(body) ? bytes.toString('hex').toUpperCase() : bytes.toString('hex');
    return gap ? digits.replace(/..(?!$)/g, `$&${gap}`) : digits;
  });
}

export function writeBase64(bytes: Buffer, text: string, writer: Base64Writer): string {
  // A value inside this one, or in another column, may have been the last that the writer has seen.
  writer.learnFrom(text);
  return within(text, /^(b(?=["']))?(["']|%22)?/, /(["']|%22)$/, () => writer.write(bytes));
}

export function writeNumbers(bytes: Buffer, text: string): string {
  const list = within(text, /^(.*[[{])?\s*/, /[\s\]}]*$/, (body) => {
    const numbers = body.includes('-') ? new Int8Array(bytes) : bytes;
    return numbers.join(/[\s,]+/.exec(body)?.[0] ?? ',');
  });
  return list.replace(/byte\[\d+\]/, `byte[${bytes.length}]`);
}

const LETTERS: Readonly<Record<string, string | undefined>> = {
  '\x07': 'a',
  '\b': 'b',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
};

/** Python has no `\a` and no `\b`. */
function escaped(bytes: Buffer, mark: string, isPython: boolean): string {
  return bytes.toString('latin1').replace(mark ? /[^ -~]|[\\"']/g : /[^!-~]|[\\"',;|]/g, (char) => {
    if (mark && /["']/.test(char)) return char === mark ? `\\${char}` : char;
    const letter = char === '\\' ? char : isPython && char < '\t' ? undefined : LETTERS[char];
    return `\\${letter ?? `x${hexOf(char)}`}`;
  });
}

/** Whatever could end a column is an escape too, which PostgreSQL takes for any byte. */
function octal(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[^ -~]|[\\"',;|]| $/g, (char) =>
      char === '\\' ? '\\\\' : `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`,
    );
}

function quoted(text: string, write: (body: string, mark: string, isPython: boolean) => string): string {
  const [opening = '', mark = ''] = /^(?:bytearray\(|\[)?b?(["'])/.exec(text) ?? [];
  const end = mark ? text.lastIndexOf(mark) : text.length;
  return opening + write(text.slice(opening.length, end), mark, opening.includes('b')) + text.slice(end);
}

export function writeEscapes(bytes: Buffer, text: string): string {
  const isOctal = /\\(x|[0-3])/.exec(text)?.[1] !== 'x';
  return quoted(text, (_body, mark, isPython) => (isOctal ? octal(bytes) : escaped(bytes, mark, isPython)));
}

export function writeDoubledEscapes(bytes: Buffer, text: string): string {
  return quoted(text, (_body, mark) => escaped(bytes, mark, false).replaceAll('\\', '\\\\'));
}

/** redis-cli leaves the bytes from 80 as they are, and other writers of JSON escape them. */
export function writeJson(bytes: Buffer, text: string): string {
  const json = JSON.stringify(bytes.toString('latin1')).slice(1, -1);
  return quoted(text, (body) =>
    /[\x80-\xff]/.test(body) ? json : json.replace(/[\x7f-\xff]/g, (char) => `\\u${hexOf(char, 4)}`),
  );
}

export function writeUrlEncoded(bytes: Buffer, text: string): string {
  return quoted(text, () =>
    bytes.toString('latin1').replace(/[^\w.-]/g, (char) => `%${hexOf(char).toUpperCase()}`),
  );
}
