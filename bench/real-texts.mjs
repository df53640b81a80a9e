// Real text in several languages: the translations in the resource classes of the installed JDK.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConstantPool } from 'cesu8str/classfile';
import { jdkFolder } from './java.mjs';
import { CHARACTERS } from './texts.mjs';

/** How the name of a resource class ends, as in `launcher_ja.class`. The English messages have no such ending. */
const ENDINGS = {
  English: '/resources/compiler',
  German: '_de',
  Vietnamese: '_vi',
  Russian: '_ru',
  Korean: '_ko',
  Japanese: '_ja',
  Chinese: '_zh_CN',
};

/** This module has names of months, countries and currencies. It is used where a language has too few messages. */
const isLocaleData = (path) => path.startsWith('jdk.localedata');

/** The other literals of a resource class are its keys, such as `java.launcher.opt.header`. */
const isTranslation = (literal) => /[ \x80-\uffff]/.test(literal);

function textOf(language, paths) {
  const classes = paths.filter((path) => path.endsWith(`${ENDINGS[language]}.class`)).sort();
  const messagesFirst = [...classes.filter((path) => !isLocaleData(path)), ...classes.filter(isLocaleData)];
  const text = messagesFirst
    .flatMap((path) => readConstantPool(readFileSync(join(jdkFolder(), path))).literals())
    .filter(isTranslation)
    .join('\n');
  if (text.length < CHARACTERS) throw new Error(`this JDK has too little ${language} text`);
  return text.slice(0, CHARACTERS);
}

/** Each language with its text. */
export function realTexts() {
  const paths = readdirSync(jdkFolder(), { recursive: true });
  return Object.keys(ENDINGS).map((language) => [language, textOf(language, paths)]);
}
