// Each kind of refusal and warning, its advice followed, and what Java then reads. The fields are in
// fixtures/java/guava/Cures.java.

import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { guavaPrograms, jdkTool, libraries } from '../../scripts/jdk.cjs';
import { deserialize, JavaEnum, JavaValue, ObjectDocument } from '../../src/serialization';
import { cli } from '../support/cli';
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
