// Each kind of refusal and warning, its advice followed, and what Java then reads. The fields are in
// fixtures/java/guava/Cures.java.

import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { guavaPrograms, jdkTool, libraries } from '../../scripts/jdk.cjs';
import { deserialize, JavaEnum, JavaValue, ObjectDocument, serialize } from '../../src/serialization';
import { cli } from '../support/cli';
import { thrownBy } from '../support/data';
import { folder, programs, saved } from './support';

const run = guavaPrograms(programs);
const [BYTES, OTHER] = ['UTC', 'Asia/Tokyo'].map((zone, i) => {
  run('Cures', 'make', join(folder, `cures-${i}`), zone);
  return readFileSync(join(folder, `cures-${i}`));
});
const other = () => deserialize(OTHER, { exact: true })[0].fields;
const as = (name, value) => new JavaValue(`java.${name}`, value);

function readByJava(cases) {
  const paths = saved(cases.map(([, bytes]) => bytes));
  const input = cases.map(([field], i) => `${paths[i]}\t${field}\n`).join('');
  return jdkTool('java', ['-cp', [programs, libraries('guava')].join(delimiter), 'Cures'], input)
    .trim()
    .split('\n');
}

function edited(edit, unchecked = 'refuse') {
  const document = new ObjectDocument(BYTES, { unchecked });
  edit(document.items[0].fields, document);
  return document.toBytes();
}

const ALLOW = /if it is right, open the document with unchecked: 'allow'/;
const FROM_JAVA = /assign one that Java wrote, from deserialize\(bytes, \{ exact: true/;
const relabel = (o) => ([...o.ranks][0].fields.label = 'b');
const annotate = (o) => o.tail.annotations.unshift(as('lang.String', 'a'));

// prettier-ignore
const LIBRARY = [
  ['empty', (o) => o.empty.push(5), /new JavaValue\('java.lang.Integer', 5\)/, (o) => o.empty.push(as('lang.Long', 5)), '[Long 5]'],
  ['emptyMap', (o) => o.emptyMap.set(5, as('lang.String', 'a')), /state the key's class/, (o) => o.emptyMap.set(as('lang.Long', 5), as('lang.String', 'a')), '[Long 5=String a]'],
  ['session', (o) => o.session.set('n', [1]), /that of each member/, (o) => o.session.set('n', as('util.ArrayList', [as('lang.Short', 1)])), '[String id=Long 1, String n=[Short 1]]'],
  ['state', (o) => (o.state = 'sent'), /Did you mean "SENT".*JavaEnum/, (o) => (o.state = new JavaEnum('Cures$State', 'sent')), 'State sent'],
  ['state', (o) => (o.state.name = 'PAID'), /assign a new one/, (o) => (o.state = 'PAID'), 'State PAID'],
  ['absent', (o) => (o.absent = 'ONE'), /such as a JavaEnum/, (o) => (o.absent = new JavaEnum('Cures$Absent', 'ONE')), 'Absent ONE'],
  ['number', (o) => (o.number = as('lang.String', '1')), /give it a value of that type/, (o) => (o.number = as('lang.Short', 1)), 'Short 1'],
  ['first', (o) => o.first.push(as('lang.String', 'a')), /leave it as it is, and assign a new one/, (o) => (o.first = [as('lang.String', 'a')]), '[String a]'],
  ['twins', (o) => o.twins.shift(), /cannot be told.*JavaValue/, (o) => o.twins.splice(0, 2, as('lang.Double', 1)), '[Double 1.0, String a]'],
  ['plain', (o) => (o.linked = o.plain = []), /give each place its own/, (o) => ([o.linked, o.plain] = [[], []]), '[]'],
  ['bounded', (o) => o.bounded.push('b'), /remove some/, (o) => (o.bounded.push('b'), o.bounded.shift()), '[String b]'],
  ['bounded', (o) => (o.bounded[0] = null), /remove the entry/, (o) => o.bounded.pop(), '[]'],
  ['heap', (o) => o.heap.push(as('lang.Short', 2)), /give one of their class/, (o) => o.heap.push(2), '[Long 1, Long 2]'],
  ['byLength', (o) => o.byLength.set('a', 2), /change values or remove entries/, (o) => o.byLength.set('bb', 2), '[String bb=Long 2]'],
  ['byState', (o) => o.byState.set('NEW', 2), /change values or remove entries/, (o) => o.byState.set('PAID', 2), '[State PAID=Long 2]'],
  ['dates', (o) => [...o.dates][0].setTime(2), /leave one out/, (o) => o.dates.delete([...o.dates][0]), '[Date 2]'],
  ['keys', (o) => o.keys.clear(), /edit that collection/, (o) => o.backing.clear(), '[]'],
  ['keys', (o) => o.keys.add('b'), /edit the map/, (o) => o.backing.set('b', as('lang.Long', 2)), '[String a, String b]'],
  ['zone', (o) => (o.zone = 'Asia/Tokyo'), FROM_JAVA, (o) => (o.zone = other().zone), 'ZoneInfo Asia/Tokyo'],
  ['multiset', (o) => o.multiset.push('a'), FROM_JAVA, (o) => (o.multiset = other().multiset), '[String Asia/Tokyo]'],
  ['failure', (o) => (o.failure.message = 'a'), FROM_JAVA, (o) => (o.failure = other().failure), 'Exception java.lang.Exception: Asia/Tokyo'],
  ['count', (o) => delete o.count, /give it a value, or null/, (o) => (o.count = 3), 'Long 3'],
  ['session', (o) => (o.session.id = 2), /use set\(\)/, (o) => o.session.set('id', 2), '[String id=Long 2]'],
  ['session', (o) => o.session.set('id', { ...[...o.ranks][0] }), /copy\(\)/, (o, document) => o.session.set('id', document.copy([...o.ranks][0])), '[String id=Rank a]'],
  ['ids', (o) => delete o.ids[1], /ids\[1\]: .*splice\(1, 1\)/, (o) => o.ids.splice(1, 1), '[Long 1, Long 3]'],
  ['rankList', (o) => o.rankList.push({ label: 'b' }), /For a Cures\$Rank, edit a document.copy\(\)/, (o, document) => (o.rankList.push(document.copy(o.rankList[0])), (o.rankList[1].fields.label = 'b')), '[Rank a, Rank b]'],
  ['copied', (o) => o.copied.set('b', [2]), /CopyOnWriteArrayList.*edit a document.copy\(\) of such a collection/, (o, document) => o.copied.set('b', document.copy(o.copied.get('a'))).get('b').splice(0, 1, 2), '[String a=[Long 1], String b=[Long 2]]'],
  ['previous', (o) => (o.previous = o.role), /"Cures\$State", which cannot hold a "Cures\$Role"/, (o) => (o.previous = o.state), 'State NEW'],
  ['previous', (o) => (o.previous = new JavaEnum('Cures$Role', 'ADMIN')), /cannot hold/, (o) => (o.previous = 'PAID'), 'State PAID'],
  ['place', (o) => (o.place = o.rankList[0]), /"Cures\$Place", which cannot hold a "Cures\$Rank"/, (o) => (o.place = o.town), 'Town place'],
  ['place', (o) => (o.place = o.failure), /cannot hold a "java.lang.Exception"/, (o, document) => (o.place = document.copy(o.town)), 'Town place'],
  ['ranks', relabel, ALLOW, relabel, '[Rank b]'],
  ['tail', annotate, ALLOW, annotate, 'Tail '],
];

test("the library's advice works", () => {
  const results = LIBRARY.map(([field, edit, advice, cure]) => {
    expect(() => edited(edit)).toThrow(advice);
    return [field, edited(cure, advice === ALLOW ? 'allow' : 'refuse')];
  });
  expect(readByJava(results)).toEqual(LIBRARY.map((row) => row[4].trim()));
});

// Each row makes a slip with `put`. The JavaScript in the message is then pasted, and given to the same `put`.
// prettier-ignore
const PASTED = [
  ['ids', (o, v) => o.ids.push(v), () => '4', '[Long 1, Long 2, Long 3, Long 4]'],
  ['ids', (o, v) => o.ids.push(v), () => '9007199254740993', '[Long 1, Long 2, Long 3, Long 9007199254740993]'],
  ['days', (o, v) => o.days.push(v), () => new Date('2024-12-24'), '[LocalDate 2020-01-02, LocalDate 2024-12-24]'],
  ['days', (o, v) => o.days.push(v), () => new Date(2024, 11, 24, 23, 30), '[LocalDate 2020-01-02, LocalDate 2024-12-24]'],
  ['days', (o, v) => o.days.push(v), (o) => o.times[0], '[LocalDate 2020-01-02, LocalDate 1970-01-02]'],
  ['times', (o, v) => o.times.push(v), () => '1970-01-01T00:00:01Z', '[Date 86400000, Date 1000]'],
  ['times', (o, v) => o.times.push(v), () => 5, '[Date 86400000, Date 5]'],
  ['flags', (o, v) => o.flags.push(v), () => 'false', '[Boolean true, Boolean false]'],
  ['plain', (o, v) => o.plain.push(v), () => 7, '[String a, String 7]'],
  ['lists', (o, v) => o.lists.push(v), () => new Set([2]), '[[Long 1], [Long 2]]'],
  ['lists', (o, v) => o.lists.push(v), (o) => o.sets[0], '[[Long 1], [Long 1]]'],
  ['sets', (o, v) => o.sets.push(v), () => [2, 2], '[[Long 1], [Long 2]]'],
  ['counts', (o, v) => o.counts.set('d', v), () => '4', '[String a=Long 1, String b=Long 2, String c=Long 3, String d=Long 4]'],
  ['states', (o, v) => o.states.set('b', v), () => 'new', '[String a=State PAID, String b=State NEW]'],
  ['state', (o, v) => (o.state = v), () => 'paid', 'State PAID'],
  ['state', (o, v) => (o.state = v), () => 'null', 'null'],
  ['session', (o, v) => o.session.set('n', v), () => 2, '[String id=Long 1, String n=Long 2]'],
  ['session', (o, v) => o.session.set('n', v), () => 'x', '[String id=Long 1, String n=String x]'],
];

const FIRST_CURE = /(?:such as|write) (.*?)(?:\. [A-Z]|, and | without quotes|$)/;

test('pasting the first cure of a warning gives what was meant', () => {
  const results = PASTED.map(([field, put, slip]) => {
    const { message } = thrownBy(() => edited((o) => put(o, slip(o)), 'strict'));
    const [, source] = FIRST_CURE.exec(message.slice(message.search(/\((unchecked|doubtful)\)/)));
    const cured = new Function('value', 'JavaValue', 'JavaEnum', `return ${source}`);
    return [field, edited((o) => put(o, cured(slip(o), JavaValue, JavaEnum)), 'strict')];
  });
  expect(readByJava(results)).toEqual(PASTED.map((row) => row[3]));
});

// prettier-ignore
const COMMAND_LINE = [
  ['empty', '--add /0/empty/-:=5', /--as java.lang.Integer/, '--add /0/empty/-=5 --as java.lang.Long', '[Long 5]'],
  ['empty', '--set /0/empty:=[5]', /--add \/0\/empty\/0=5 --as java.lang.Integer/, '--set /0/empty:=[] --add /0/empty/-=5 --as java.lang.Long', '[Long 5]'],
  ['empty', '--add /0/empty/-=5 --as Long', /such as java.lang.Long/, '--add /0/empty/-=5 --as java.lang.Long', '[Long 5]'],
  ['empty', '--set /0/empty=a', /give JSON with :=/, '--set /0/empty:=[]', '[]'],
  ['emptyMap', '--add /0/emptyMap/a=b --as java.lang.String', /--unchecked allow/, '--add /0/emptyMap/a=b --unchecked allow', '[String a=String b]'],
  ['absent', '--set /0/absent=ONE', /--as enum:CLASS/, '--set /0/absent=ONE --as enum:Cures$Absent', 'Absent ONE'],
  ['state', '--set /0/state=sent', /--as 'enum:Cures\$State'/, '--set /0/state=sent --as enum:Cures$State', 'State sent'],
  ['first', '--add /0/first/-=a --as java.lang.String', /--set POINTER:=JSON/, '--set /0/first:=[] --add /0/first/-=a --as java.lang.String', '[String a]'],
  ['state', '--remove /0/state', /:=null/, '--set /0/state:=null', 'null'],
  ['byState', '--add /0/byState/NEW=2', /change values or remove entries/, '--set /0/byState/PAID=2', '[State PAID=Long 2]'],
  ['previous', '--set /0/previous=null', /:=null\n$/, '--set /0/previous:=null', 'null'],
  ['count', '--set /0/count=null', /:=null\n$/, '--set /0/count:=null', 'null'],
  ['state', '--set /0/state=paid', /such as "PAID"/, '--set /0/state=PAID', 'State PAID'],
  ['plain', '--add /0/plain=b', /--add \/0\/plain\/-=VALUE/, '--add /0/plain/-=b', '[String a, String b]'],
  ['counts', '--add /0/counts=4', /--add \/0\/counts\/KEY=VALUE/, '--add /0/counts/d=4', '[String a=Long 1, String b=Long 2, String c=Long 3, String d=Long 4]'],
  ['ids', '--add /0/ids/-:="4"', /whole number, such as 4/, '--add /0/ids/-:=4', '[Long 1, Long 2, Long 3, Long 4]'],
  ['previous', '--set /0/previous=ADMIN --as enum:Cures$Role', /cannot hold/, '--set /0/previous=NEW', 'State NEW'],
  ['place', '--set /0/place:={"order":1,"label":"b"} --as Cures$Rank', /cannot hold/, '--set /0/place:={"label":"b"} --as Cures$Town', 'Town b'],
  ['ranks', '--set /0/ranks/0/label=b', /--unchecked allow/, '--set /0/ranks/0/label=b --unchecked allow', '[Rank b]'],
];

const edit = (args) => cli(['edit', '--unchecked', 'refuse', ...args.split(' ')], BYTES);

test("the command line's advice works, and is in its own words", () => {
  const results = COMMAND_LINE.map(([field, args, advice, cure]) => {
    expect(edit(args)).toMatchObject({ status: 1, err: expect.stringMatching(advice) });
    expect(edit(args).err).not.toMatch(/(?<!library: .*)JavaValue|JavaEnum|deserialize/);
    const { err, bytes } = edit(cure);
    return (expect(err).toBe(''), [field, bytes]);
  });
  expect(readByJava(results)).toEqual(COMMAND_LINE.map((row) => row[4]));
  expect(edit('--set /0/zone=UTC')).toMatchObject({ status: 0, err: '' });
  expect(edit('--set /0/zone=Asia/Tokyo').err).toMatch(/make this change in Java\n$/);
});

test("Guava's immutable lists, sets and maps are edited as the JDK's are", () => {
  const bytes = edited(
    (o) => (o.guavaList.push(2), o.guavaMap.set('a', 3), (o.guavaSet = [9, ...o.guavaSet, 4])),
  );
  expect(readByJava(['guavaList', 'guavaMap', 'guavaSet'].map((field) => [field, bytes]))).toEqual([
    '[Long 1, Long 2]',
    '[String a=Long 3]',
    '[Long 4, Long 5, Long 9]',
  ]);
});

test('a moved list of numbers is doubtful where the stream shows none, and its cure states their class', () => {
  expect(() => edited((o) => (o.empty = o.ints), 'strict')).toThrow(/a JavaValue for each member/);
  const bytes = edited((o) => (o.empty = o.ints.map((each) => as('lang.Long', each))), 'strict');
  expect(readByJava([['empty', bytes]])).toEqual(['[Long 1, Long 2]']);
});

test("a zone is written if Java knows it, in Java's letter case alone", () => {
  const isWritten = (id) => {
    try {
      return serialize(as('time.ZoneId', id)).length > 0;
    } catch (error) {
      expect(error.message).toContain('there is no time zone');
      return false;
    }
  };
  const isKnownToHost = (id) => {
    try {
      return Boolean(new Intl.DateTimeFormat('en', { timeZone: id }));
    } catch {
      return false;
    }
  };
  const ids = run('Cures', 'zones').trim().split(' ');
  expect(ids.length).toBeGreaterThan(500);
  expect(ids.filter((id) => isKnownToHost(id) && !isWritten(id))).toEqual([]);
  const otherCases = ids
    .flatMap((id) => [id.toLowerCase(), id.toUpperCase()])
    .filter((id) => !ids.includes(id));
  expect([...otherCases, 'PST', 'EST', 'IST', 'Berlin'].filter(isWritten)).toEqual([]);
});
