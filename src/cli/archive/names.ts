// Names that are bytes, as text in which two different names stay different.

import { hex } from '../../base/bytes.js';
import { decode } from '../../codec/decode.js';
import { isValid } from '../../codec/validate.js';
import { chunks } from '../../stream/chunks.js';

/** The characters of code page 437 from byte 80, which the zip format takes a name to be in by default. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Most tools write UTF-8 without saying so, and Java before 7 wrote Modified UTF-8. */
export function entryName(header: Buffer, start: number, end: number): string {
  const latin1 = header.toString('latin1', start, end);
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = header.subarray(start, end);
  if (isValid(bytes, 'utf-8')) return decode(bytes, 'utf-8');
  if (isValid(bytes, 'mutf-8')) return decode(bytes, 'mutf-8');
  return Array.from(bytes, (byte) => CP437[byte - 0x80] ?? String.fromCharCode(byte)).join('');
}

/** A file system says nothing of its names' encoding, so a byte that is not UTF-8 is shown as `\xE9`. */
export function fileName(bytes: Uint8Array, shown = (text: string): string => text): string {
  const escaped = (invalid: Uint8Array): string =>
    Array.from(invalid, (byte) => `\\x${hex([byte])}`).join('');
  return Array.from(chunks(bytes, 'utf-8'), ({ valid, invalid }) => shown(valid) + escaped(invalid)).join('');
}

export const doubleBackslashes = (text: string): string => text.replaceAll('\\', '\\\\');
