// Which zones Java knows, and their offsets. Java checks neither as it reads a stream, and fails when the value is used.

import { quote } from '../../base/escape.js';
import { Refusal } from './writer.js';

const wordsOf = (text: string): string[] => text.split(' ');

/** An id such as `UTC` or `GMT+02:00`, which is an offset with a prefix. */
const FIXED = /^(?:UTC?|GMT)([+-][\d:]+)?$/;

/** The other ids with no slash that `ZoneId.of` takes. `PST` and its kin are only for `TimeZone`. */
const OLD_NAMES = /* @__PURE__ */ wordsOf(
  'CET CST6CDT Cuba EET EST5EDT Egypt Eire GB GB-Eire GMT0 Greenwich Hongkong Iceland Iran Israel Jamaica Japan ' +
    'Kwajalein Libya MET MST7MDT NZ NZ-CHAT Navajo PRC PST8PDT Poland Portugal ROK Singapore Turkey UCT Universal ' +
    'W-SU WET Zulu',
);

/** Hosts differ on whether they know these. */
const SYSTEM_V = /^SystemV\/(AST4(ADT)?|CST6(CDT)?|EST5(EDT)?|HST10|MST7(MDT)?|PST8(PDT)?|YST9(YDT)?)$/;

/** The words in the ids of the time zone database that are not a capital and then small letters. */
const ODD_WORDS = /* @__PURE__ */ wordsOf(
  'ACT BajaNorte BajaSur ComodRivadavia DeNoronha DumontDUrville EasterIsland GMT IN LHI McMurdo NSW UCT US UTC au es of',
);

/** The host's tables start to agree with Java's in 1987. */
const FIRST_TRUSTED_SECOND = 2 ** 29;

function formatIn(id: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: id, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

function inDatabaseCase(id: string): string {
  return id.replace(/[a-z]+/gi, (word) => {
    const lower = word.toLowerCase();
    const odd = ODD_WORDS.find((each) => each.toLowerCase() === lower);
    return odd ?? word[0].toUpperCase() + lower.slice(1);
  });
}

function noSuchZone(id: string, example = 'Europe/Paris'): Refusal {
  return new Refusal(RangeError, `there is no time zone ${quote(id)}; give one such as ${quote(example)}`);
}

/** Throws unless Java knows the zone. It gives the host's rules for it, where those can be compared with Java's. */
export function checkZone(id: string): Intl.DateTimeFormat | undefined {
  if (FIXED.test(id) || SYSTEM_V.test(id) || OLD_NAMES.includes(id)) return undefined;
  if (!id.includes('/') || id.startsWith('SystemV/')) throw noSuchZone(id);
  if (typeof Intl !== 'object') return undefined;
  const format = formatIn(id);
  if (!format) throw noSuchZone(id);
  // A host takes an id in any letter case, and Java does not. For an alias, the host gives another id altogether.
  const resolved = format.resolvedOptions().timeZone;
  const proper = resolved.toLowerCase() === id.toLowerCase() ? resolved : inDatabaseCase(id);
  if (proper !== id) throw noSuchZone(id, proper);
  return format;
}

/**
 * The offset of a zone at that second, such as `+02:00`, or the empty string for UTC. There is none where the host may
 * differ from Java: in the distant past, and in the future, whose rules change from one release to the next.
 */
export function offsetOfZone(id: string, second: number): string | undefined {
  const format = checkZone(id);
  const isSettled = second > FIRST_TRUSTED_SECOND && 1000 * second < Date.now();
  const name =
    format && isSettled
      ? format
          .format(1000 * second)
          .split(' ')
          .at(-1)
      : id;
  const fixed = FIXED.exec(name ?? '');
  return fixed ? (fixed[1] ?? '') : undefined;
}
