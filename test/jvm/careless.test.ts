// Edits as JavaScript programmers write them, to classes with generic fields. fixtures/java/Typed.java says which
// positions each stream shows, and checks every value that we write against its generic type.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JavaEnum, JavaObject, ObjectDocument, toJson } from '../../src/serialization';
import { Random } from '../fuzz/random.cjs';
import { SEED } from '../support/arbitraries';
import { folder, java, linesFrom, saved } from './support';

const [STREAMS, EDITS_EACH] = [300, 12];
const [ROOT, ITEM] = ['Typed$Root', 'Typed$Item'];
const graphs = join(folder, 'typed');

/** By class, the name and the type of each field. A type is its name and then its arguments. */
const FIELDS = { [ROOT]: [], [ITEM]: [] };

beforeAll(() => {
  mkdirSync(graphs);
  for (const line of java('Typed', 'make', graphs, `${SEED}`, `${STREAMS}`).trim().split('\n')) {
    const [owner, name, type] = line.split('\t');
    const json = type
      .replace(/(.*)\[\]/, 'Array<$1>')
      .replace(/(?:\w+\.)*([\w$]+)(<)?/g, (_all, simple, open) => `["${simple}"${open ? ',' : ']'}`);
    FIELDS[owner].push([name, JSON.parse(json.replaceAll('>', ']'))]);
  }
});

const isMap = ([name]) => name.endsWith('Map');
const isList = (type) => type.length === 2;

/** A new value, as plain as JavaScript has it. */
function fresh(type, random) {
  const n = 100 + random.below(27);
  const some = (make) => Array.from({ length: random.below(3) }, make);
  if (type[0] === ITEM)
    return Object.fromEntries(FIELDS[ITEM].map(([name, inner]) => [name, fresh(inner, random)]));
  if (isMap(type)) {
    const entries = some(() => [fresh(type[1], random), fresh(type[2], random)]);
    return random.oneIn(2) ? new Map(entries) : Object.fromEntries(entries);
  }
  if (isList(type)) {
    const items = [...new Set(some(() => fresh(type[1], random)))];
    return type[0] === 'Set' && random.oneIn(2) ? new Set(items) : items;
  }
  const texts = {
    String: `s${n % 12}`,
    Character: 'z',
    UUID: `00000000-0000-0000-0000-000000000${n}`,
    Instant: `2${n}-01-01T00:00:00Z`,
    LocalDate: `2${n}-01-01`,
    Typed$State: random.pick(['NEW', 'PAID', 'SENT']),
    BigDecimal: random.pick([`0.${n}`, n]),
    Date: new Date(n),
  };
  return texts[type[0]] ?? n;
}

const asJson = (value) => JSON.parse(toJson(value, { plain: true }));
const shallow = (value) =>
  value instanceof JavaObject
    ? { ...value.fields }
    : value instanceof Map
      ? new Map(value)
      : Array.isArray(value)
        ? [...value]
        : value;
const add = (list, item) => (Array.isArray(list) ? list.push(item) : list.add(item));

/** Each gives the new value of a field. `next` makes a member: an element, or an entry. */
const LIST_EDITS = {
  add: (old, next) => (add(old, next()), old),
  spread: (old, next) => [...old, next()],
  map: (old) => [...old].map(shallow),
  filter: (old, next) => [...old].filter((_, i) => i % 2 === 1).concat([next()]),
  refill: (old, next) => (Array.isArray(old) ? (old.length = 0) : old.clear(), add(old, next()), old),
  'a copied row': (old) => [...old, ...[...old].slice(0, 1).map(shallow)],
  'a JSON body': asJson,
};
const MAP_EDITS = {
  add: (old, next) => old.set(...next()),
  spread: (old, next) => new Map([...old, next()]),
  'Object.fromEntries': (old, next) => Object.fromEntries([...old, next()]),
  map: (old) => new Map([...old].map(([key, value]) => [key, shallow(value)])),
  refill: (old, next) => (old.clear(), old.set(...next())),
  'a JSON body': asJson,
};

/** Changes a field of the root or of an item, or a collection inside that. Gives the name of the edit. */
function edit(root, random) {
  const owner = (random.oneIn(2) && random.pick([root.fields.main, ...(root.fields.items ?? [])])) || root;
  let [key, type] = random.pick(FIELDS[owner.className]);
  let [holder, old] = [owner.fields, owner.fields[key]];
  if (Array.isArray(old) && old.length > 0 && type[1].length > 1 && random.oneIn(2)) {
    [holder, key, type] = [old, random.below(old.length), type[1]];
    old = holder[key];
  }
  const edits =
    old === null || type.length === 1 || random.oneIn(8)
      ? { assign: () => fresh(type, random) }
      : isMap(type)
        ? MAP_EDITS
        : LIST_EDITS;
  const name = random.pick(Object.keys(edits));
  holder[key] = edits[name](old, () =>
    isMap(type) ? type.slice(1).map((each) => fresh(each, random)) : fresh(type[1], random),
  );
  return name;
}

/** How many scalars Java should find, and whether the stream shows the class of them all and of all around them. */
function survey(root, shown) {
  const count = (position) => shown.filter((each) => each === position).length;
  const hasAny = (prefix) => shown.some((each) => each.startsWith(prefix));
  const found = { scalars: 0, isShown: true };
  function visit(value, type, position, isDeclared) {
    if (value === null) return;
    const isKnown =
      { [ITEM]: hasAny(ITEM), Typed$State: /state|State key/.test(shown.join()) }[type[0]] ?? true;
    // JSON has no dates, and a string is not of their kind.
    found.isShown &&=
      (isDeclared ? isKnown : count(position) > 0) && !(type[0] === 'Date' && typeof value === 'string');
    if (type[0] in FIELDS) {
      for (const [name, inner] of FIELDS[type[0]])
        visit((value.fields ?? value)[name], inner, `${type[0]}.${name}`, true);
    } else if (isMap(type)) {
      const entries = value instanceof Map ? [...value] : Object.entries(value);
      for (const [key, item] of new Map(entries.map(([key, item]) => [`${key}`, item]))) {
        visit(key, type[1], `${position} key`, false);
        visit(item, type[2], `${position} value`, false);
        if (type[1][0] === 'String')
          found.isShown &&= count(`${position} "${key}"`) > 0 || count(`${position} value`) >= 3;
      }
    } else if (isList(type)) {
      const items =
        type[0] === 'Set'
          ? new Set([...value].map((each) => (each instanceof JavaEnum ? each.name : `${each}`)))
          : value;
      // To drop a repeat takes a declared type that rules out a list.
      found.isShown &&= isDeclared || type[0] !== 'Set' || items.size === [...value].length;
      for (const item of items) visit(item, type[1], `${position} element`, type[0] === 'Array');
    } else found.scalars++;
  }
  visit(root, [ROOT], '', true);
  return found;
}

test('each careless edit is right, refused or reported, and one whose class the stream shows is right and unreported', () => {
  const cases = Array.from({ length: STREAMS * EDITS_EACH }, (_, i) => {
    const [bytes, shown] = ['ser', 'shown'].map((ending) =>
      readFileSync(join(graphs, `${i % STREAMS}.${ending}`)),
    );
    const outcome = (unchecked) => {
      const document = new ObjectDocument(bytes, { unchecked });
      const name = `${edit(document.items[0], new Random(SEED + i))}, with the seed ${SEED + i}`;
      try {
        return { name, root: document.items[0], bytes: document.toBytes() };
      } catch (error) {
        if (!error.message.startsWith('cannot write ')) throw error;
        return { name, root: document.items[0], message: error.message };
      }
    };
    const result = outcome('refuse');
    // Java shares one emptyList, so an edit in place to that is refused wherever it is.
    const isShared = result.message && /immutable object that Java shares/.test(outcome('allow').message);
    return { ...result, ...(!isShared && survey(result.root, `${shown}`.split('\n'))) };
  });
  const written = cases.filter(({ bytes }) => bytes);
  const verdicts = linesFrom(['Typed', 'check'], saved(written.map(({ bytes }) => bytes)));
  const wrong = written.flatMap(({ name, scalars }, i) =>
    verdicts[i] === `${scalars}` ? [] : [`${name}: ${verdicts[i]}, not ${scalars}`],
  );
  const stopped = cases.filter(({ message }) => message);
  const needless = stopped.filter(({ isShown }) => isShown);
  const reported = stopped.filter(({ message }) => message.includes('unchecked')).length;
  process.stdout.write(
    `Of ${cases.length} careless edits, ${written.length - wrong.length} were right, ${reported} unchecked, ${stopped.length - reported} refused and ${wrong.length} wrong\n`,
  );
  expect([...wrong, ...needless.map(({ name, message }) => `${name}: ${message}`)].slice(0, 12)).toEqual([]);
  expect([written.length > cases.length / 2, reported > 0]).toEqual([true, true]);
});
