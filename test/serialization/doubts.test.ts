// Edits whose class rests on weak evidence, and those like them that have good evidence.

import {
  defineClass,
  deserialize,
  JavaEnum,
  JavaValue,
  ObjectDocument,
  parseObjectStream,
  serialize,
  writeObjectStream,
} from '../../src/serialization';
import { thrownBy } from '../support/data';

const as = (name, value) => new JavaValue(`java.${name}`, value);
const role = (name) => new JavaEnum('Role', name);
const instant = (second) => as('time.Instant', `1970-01-01T00:00:0${second}Z`);
const uuid = as('util.UUID', '00000000-0000-0000-0000-000000000001');
const define = (name, fields, more) => defineClass({ name, serialVersionUID: 1, fields, ...more });

const Range = define('Range', { from: 'java.lang.Comparable', to: 'java.lang.Comparable' });
const Event = define('Event', { payload: 'java.lang.Object' });
const Line = define('Line', { sku: 'java.lang.String' });
const [Cat, Dog] = [define('Cat', { lives: 'int' }), define('Dog', { tricks: 'int' })];
const Pair = define('Pair', { a: 'java.util.List', b: 'java.util.List' });
const Times = define('Times', { date: 'java.util.Date', instant: 'java.time.Instant' });
const pair = (a, b) => Pair.create({ a, b });
const events = (...payloads) => payloads.map((payload) => Event.create({ payload }));

const { emitWarning } = process;
let warnings;
beforeEach(() => ((warnings = []), (process.emitWarning = (message) => warnings.push(message))));
afterEach(() => (process.emitWarning = emitWarning));

function edited(root, edit, unchecked) {
  const document = new ObjectDocument(serialize(root), { unchecked });
  edit(document.items[0].fields ?? document.items[0], document);
  return document.toBytes();
}

// prettier-ignore
const DOUBTFUL = [
  ['an element from under another key', { roles: new Set([role('ADMIN')]), flash: [] }, (map) => map.get('flash').push('SAVED'), /flash\[0\]: .*one value under other keys.*new JavaEnum\('Role', "SAVED"\)/],
  ['a type variable', [Range.create({ from: 1n, to: 9n }), Range.create({ from: 18 })], (ranges) => (ranges[1].fields.to = 65), /\[1\].to: .*other objects.*new JavaValue\('java.lang.Long', 65\)/],
  ['an Object field', events(role('ADMIN'), null), (list) => (list[1].fields.payload = 'OK'), /Guessed Role/],
  ['an element in an Object field', events([1n, 2n], []), (list) => list[1].fields.payload.push(3), /payload\[0\]: .*2 values/],
  ['a moved list', pair([1n], [1]), (o) => (o.a = o.b), /holds a java.lang.Integer where the stream has java.lang.Long.*\[\.\.\.value\]/],
  ['a moved list of lists', pair([[1n]], [[as('lang.Short', 1)]]), (o) => (o.a = o.b), /holds a java.lang.Short/],
  ['the values of a moved map', [[{ k: 1n }], { k: 'x' }], ([maps, map]) => maps.push(map), /holds a java.lang.String/],
  ['a copied plain object', [Line.create()], (lines, document) => lines.push(document.copy({ ...lines[0].fields })), /java.util.LinkedHashMap, and the stream has Line.*Object.fromEntries/],
  ['a copied plain list', pair([uuid], null), (o, document) => (o.a = document.copy(o.a.slice())), /holds a java.lang.String where the stream has java.util.UUID/],
  ['a Date among Instants', pair([instant(1)], [new Date(2)]), (o) => o.a.push(o.b[0]), /new Date\(value\)/],
  ['a constant of another enum', pair([role('A')], [new JavaEnum('State', 'A')]), (o) => o.a.push(o.b[0]), /value.name/],
  ['a moved list where the stream shows no element', pair([], [1]), (o) => (o.a = o.b), /holds a java.lang.Integer where the stream has no value/],
  ['a set among lists', pair([[1]], [new Set([1])]), (o) => o.a.push(o.b[0]), /LinkedHashSet/],
];

test.each(DOUBTFUL)('%s is doubtful, which only strict refuses', (_name, root, edit, message) => {
  const error = thrownBy(() => edited(root, edit, 'strict'));
  expect([error.name, error.message]).toEqual(['TypeError', expect.stringMatching(message)]);
  const silent = edited(root, edit, 'allow');
  expect(warnings).toEqual([]);
  expect(edited(root, edit, 'refuse')).toEqual(silent);
  expect(warnings).toEqual([error.message.replace('cannot write', 'cesu8str: at')]);
  expect(warnings[0]).toContain('(doubtful)');
  expect(edited(root, edit, 'warn')).toEqual(silent);
});

// prettier-ignore
test.each([
  ['three values under other keys', { a: [1n, 2n], b: [3n], c: [] }, (map) => map.get('c').push(4), { a: [1n, 2n], b: [3n], c: [4n] }],
  ['the same key in another map', [{ n: [1n] }, { n: [] }], (maps) => maps[1].get('n').push(2), [{ n: [1n] }, { n: [2n] }]],
  ['three other objects', events(1n, 2n, 3n, null), (list) => (list[3].fields.payload = 4), events(1n, 2n, 3n, 4n)],
  ['a field declared as a collection', [pair([1n], null), pair([], null)], (pairs) => pairs[1].fields.a.push(2), [pair([1n], null), pair([2n], null)]],
  ['what the place had', events(1n), (list) => (list[0].fields.payload = 2), events(2n)],
  ['the neighbours in an Object field', events([[1n], []]), (list) => list[0].fields.payload[1].push(2), events([[1n], [2n]])],
  ['a Dog among Cats', pair([Cat.create()], [Dog.create()]), (o) => o.a.push(o.b[0]), pair([Cat.create(), Dog.create()], [Dog.create()])],
  ['another class of list', pair([[1n]], [as('util.LinkedList', [2n])]), (o) => o.a.push(o.b[0]), pair([[1n], as('util.LinkedList', [2n])], [as('util.LinkedList', [2n])])],
  ['a subclass', pair([new Date(1)], [as('sql.Date', new Date(2))]), (o) => o.a.push(o.b[0]), pair([new Date(1), as('sql.Date', new Date(2))], [as('sql.Date', new Date(2))])],
  ['a stated class', pair([1n], null), (o) => o.a.push(as('lang.Integer', 2)), pair([1n, 2], null)],
  ['a moved list with stated members', pair([1n], [1]), (o) => ((o.a = o.b)[0] = as('lang.Long', 2)), pair([2n], [2n])],
  ['a list of several classes', pair([1n, 'a'], [new Date(1)]), (o) => o.a.push(o.b[0]), pair([1n, 'a', new Date(1)], [new Date(1)])],
  ['a plain copy, as advised', pair([1n], [2]), (o) => (o.a = [...o.b]), pair([2n], [2])],
])('%s is no cause for doubt', (_name, root, edit, wanted) => {
  const withClasses = (bytes) => deserialize(bytes, { exact: true });
  expect(withClasses(edited(root, edit, 'strict'))).toEqual(withClasses(serialize(wanted)));
});

test('a list from the same field of another document is no cause for doubt', () => {
  const [theirs] = new ObjectDocument(serialize(pair([1n], [2]))).items;
  const bytes = edited(pair([], []), (o) => (o.a = theirs.fields.a), 'strict');
  expect(deserialize(bytes)[0].fields.a).toEqual([1n]);
});

describe('a time in a zone', () => {
  const zoned = (text) => as('time.ZonedDateTime', text);
  const [RIGHT, OTHER_RULES] = ['+01', '+02'].map((offset) => `2020-01-15T12:00${offset}:00[Europe/Paris]`);
  // As a JDK with other rules would write it: the offset is a byte of quarter hours, before the zone's type and id.
  function withOtherRules(root) {
    const bytes = Buffer.from(serialize(root));
    bytes[bytes.indexOf('Europe/Paris') - 4] = 8;
    return new ObjectDocument(bytes, { unchecked: 'strict' });
  }

  test.each(['util.HashMap', 'util.TreeMap'])('that Java wrote blocks no edit to its %s', (className) => {
    const document = withOtherRules(as(className, new Map([[zoned(RIGHT), 1]])));
    document.items[0].set('2021-01-15T12:00+01:00[Europe/Paris]', 2);
    expect([...deserialize(document.toBytes())[0].keys()][0]).toBe(OTHER_RULES);
  });

  test('that Java wrote can be put in another place', () => {
    const document = withOtherRules([pair([zoned(RIGHT)], null), pair([], null)]);
    document.items[0][1].fields.a.push(OTHER_RULES);
    const [, second] = deserialize(document.toBytes(), { exact: true })[0];
    expect(second.fields.a[0].className).toBe('java.time.Ser');
    expect(deserialize(document.toBytes())[0][1].fields.a).toEqual([OTHER_RULES]);
  });

  test('is refused for its offset in the past, and not in the future', () => {
    expect(() => serialize(zoned(OTHER_RULES))).toThrow('change the offset too');
    const future = OTHER_RULES.replace('2020', `${new Date().getFullYear() + 1}`);
    expect(deserialize(serialize(zoned(future)))).toEqual([future]);
  });
});

test("an array's class is named as in Java's source, and the advice works", () => {
  const push = (value) => edited([], (list) => list.push(value), 'strict');
  expect(() => push(Buffer.from('a'))).toThrow("new JavaValue('byte[]', value)");
  expect(deserialize(push(new JavaValue('byte[]', Buffer.from('a'))))).toEqual([[Int8Array.of(97)]]);
});

test('strict refuses an unchecked edit too', () => {
  expect(() => edited([], (list) => list.push(1), 'strict')).toThrow('(unchecked)');
});

test.each([
  ['a new', (o) => (o.date = o.instant = new Date(5))],
  ["a document's", (o) => (o.instant = o.date)],
])('%s Date in fields of two types is told to be the cause', (_name, edit) => {
  const times = Times.create({ date: new Date(1), instant: instant(1) });
  expect(() => edited(times, edit, 'allow')).toThrow(/another place.*its own, as with new Date\(value\)/);
});

test('a Buffer is block data among the items, and a byte[] in a collection', () => {
  const document = new ObjectDocument(serialize([Int8Array.of(1)]), { unchecked: 'strict' });
  document.items[0].push(Buffer.from('hi'));
  document.items.push(Buffer.from('hi'));
  expect(deserialize(document.toBytes())).toEqual([
    [Int8Array.of(1), Int8Array.of(104, 105)],
    Uint8Array.of(104, 105),
  ]);
});

describe('an immutable collection in another object', () => {
  const ofJdk = (name, serialVersionUID, fields) =>
    defineClass({ name: `java.util.Collections$${name}`, serialVersionUID, fields });
  const Holder = define('Holder', { items: 'java.util.Collection' });
  const assigned = (model, value) => {
    const holders = [Holder.create({ items: model }), Holder.create()];
    const bytes = edited(holders, (list) => (list[1].fields.items = value), 'strict');
    return deserialize(bytes, { exact: true })[0][1].fields.items;
  };

  test("shows the members' class, and not its own", () => {
    const Singleton = ofJdk('SingletonList', 3093736618740652951n, { element: 'java.lang.Object' });
    expect(assigned(Singleton.create({ element: 1n }), [2])).toStrictEqual([2n]);
  });

  test('does not make a set of an Array, if it is only an emptySet', () => {
    expect(assigned(ofJdk('EmptySet', 1582296315990362920n, {}).create(), [])).toStrictEqual([]);
  });
});

test("a change to a subclass's contents goes with one to a setting, but not with one to its size", () => {
  const Vector = defineClass({
    name: 'java.util.Vector',
    serialVersionUID: -2767605614048989439n,
    fields: { capacityIncrement: 'int', elementCount: 'int', elementData: 'java.lang.Object[]' },
  });
  const Mine = define('Mine', { label: 'java.lang.String' }, { superclass: Vector });
  const root = [Mine.create({ elementCount: 2, elementData: ['a', 'b'] })];
  const change =
    (field) =>
    ([mine]) => (mine.contents.push('c'), (mine.fields[field] = 1));
  expect(deserialize(edited(root, change('capacityIncrement'), 'strict'))[0][0].contents).toEqual([
    'a',
    'b',
    'c',
  ]);
  expect(() => edited(root, change('elementCount'), 'strict')).toThrow('change only `contents`');
});

test("a changed scalar keeps the annotations of its class, such as RMI's codebase", () => {
  const [node] = parseObjectStream(serialize(5n));
  const descriptor = { ...node.descriptor, annotations: [{ kind: 'string', handle: 0, value: 'codebase' }] };
  const classData = node.classData.map((data) => ({ ...data, descriptor }));
  const document = new ObjectDocument(writeObjectStream([{ ...node, descriptor, classData }]));
  document.items[0] = 6n;
  const [written] = parseObjectStream(document.toBytes());
  expect(written.descriptor.annotations).toMatchObject([{ kind: 'string', value: 'codebase' }]);
  expect(written.classData[0].fields.value).toBe(6n);
});
