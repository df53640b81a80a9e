// Locale and Currency.

import { javaClass } from '../../model/java-class.js';
import { Sc, STRING_TYPE, Tc } from '../../model/protocol.js';
import { type Converter, type ConverterContext, ofFields } from '../converter.js';
import { parseText, type Writer } from '../writer.js';

/** Codes that ISO 639 has withdrawn, which a Locale may still hold. */
const RENAMED: Readonly<Record<string, string | undefined>> = { iw: 'he', ji: 'yi', in: 'id' };

/** `Locale.toLanguageTag()`. It leaves out what is not well-formed by BCP 47, or moves it behind `x-lvariant`. */
function languageTag(fields: Record<string, unknown>, context: ConverterContext): string | undefined {
  // Java 6 wrote no script and no extensions.
  const parts = [
    fields.language,
    fields.script ?? '',
    fields.country,
    fields.variant,
    fields.extensions ?? '',
  ];
  if (
    !parts.every((part) => typeof part === 'string') ||
    !context.afford(parts.reduce((sum, part) => sum + part.length, 0))
  ) {
    return undefined;
  }
  const [ownLanguage, ownScript, country, ownVariant, extensions] = parts;
  const ifMatches = (text: string, pattern: RegExp): string => (pattern.test(text) ? text : '');
  const isNynorsk = ownLanguage === 'no' && country === 'NO' && ownVariant === 'NY';
  const code = isNynorsk ? 'nn' : ifMatches(ownLanguage, /^[a-z]{2,8}$/i).toLowerCase();
  const language = code.length === 2 ? (RENAMED[code] ?? code) : code;
  const script = ifMatches(ownScript, /^[a-z]{4}$/i)
    .toLowerCase()
    .replace(/^./, (letter) => letter.toUpperCase());
  const region = ifMatches(country, /^([a-z]{2}|\d{3})$/i).toUpperCase();

  const pieces = isNynorsk ? [] : ownVariant.split('_');
  const variants = leading(pieces, /^([a-z\d]{5,8}|\d[a-z\d]{3})$/i);
  const others = leading(pieces.slice(variants.length), /^[a-z\d]{1,8}$/i);
  const at = `-${extensions}`.indexOf('-x-');
  const privateUse = [
    at < 0 ? '' : extensions.slice(at + 2),
    ...(others.length > 0 ? ['lvariant', ...others] : []),
  ].filter(Boolean);
  const subtags = [
    script,
    region,
    ...variants,
    at < 0 ? extensions : extensions.slice(0, Math.max(0, at - 1)),
  ].filter(Boolean);
  const first = language || (subtags.length > 0 || privateUse.length === 0 ? 'und' : '');
  return [first, ...subtags, privateUse.length > 0 ? 'x' : '', ...privateUse].filter(Boolean).join('-');
}

function leading(pieces: string[], pattern: RegExp): string[] {
  const end = pieces.findIndex((piece) => !pattern.test(piece));
  return end < 0 ? pieces : pieces.slice(0, end);
}

export function localeConverters(): Record<string, Converter> {
  return {
    'java.util.Locale': ofFields(
      ['hashcode', 'country', 'extensions', 'language', 'script', 'variant'],
      languageTag,
    ),
    'java.util.Currency': ofFields(['currencyCode'], ({ currencyCode }) =>
      typeof currencyCode === 'string' ? currencyCode : undefined,
    ),
  };
}

/** `Locale.forLanguageTag`, for a tag that is well-formed. It gives the string fields in the stream's order. */
function parseTag(value: unknown): string[] {
  const pattern =
    /^([a-z]{2,8}|(?=x-))(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?((?:-(?:[a-z\d]{5,8}|\d[a-z\d]{3}))*)((?:-[a-wyz](?:-[a-z\d]{2,8})+)*)(?:(?:^|-)x((?:-[a-z\d]{1,8})+))?$/i;
  const groups = parseText(value, pattern, 'Locale', 'en-US').map((group) => group ?? '');
  const [language, script, country, variants, extensions, privateUse] = groups;
  const [own, others = ''] = privateUse.split(/-lvariant(?=-)/i);
  return [
    country.toUpperCase(),
    (extensions + (own && `-x${own}`)).slice(1).toLowerCase(),
    language.toLowerCase().replace(/^und$/, ''),
    script.toLowerCase().replace(/^./, (letter) => letter.toUpperCase()),
    (variants + others).slice(1).replaceAll('-', '_'),
  ];
}

export function localeWriters(): Writer[] {
  const texts = (names: string): [string, string][] => names.split(' ').map((name) => [name, STRING_TYPE]);
  const locale = javaClass('java.util.Locale', 9149081749638150636n, Sc.Custom, [
    ['hashcode', 'I'],
    ...texts('country extensions language script variant'),
  ]);
  const currency = javaClass(
    'java.util.Currency',
    -158308464356906721n,
    Sc.Serializable,
    texts('currencyCode'),
  );
  const parseCode = (value: unknown): string[] =>
    parseText(value, /^([A-Z]{3})$/, 'Currency', 'EUR') as string[];
  return [
    {
      name: locale.name,
      type: locale,
      identify: (value) =>
        parseTag(value).map((part) => (part.length === 2 ? (RENAMED[part] ?? part) : part)),
      write(value, sink) {
        sink.out.writeInt(-1);
        for (const part of parseTag(value)) sink.part(part);
        sink.out.writeByte(Tc.EndBlockData);
      },
    },
    {
      name: currency.name,
      type: currency,
      identify: parseCode,
      write: (value, sink) => sink.part(parseCode(value)[0]),
    },
  ];
}
