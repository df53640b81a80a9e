// A new collection does not take an immutable class from another object, but it does take Guava's from its neighbours.
// See fixtures/java/guava/Frozen.java.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { guavaPrograms } from '../../scripts/jdk.cjs';
import { ObjectDocument } from '../../src/serialization';
import { folder, programs, saved } from './support';

const run = guavaPrograms(programs);
run('Frozen', 'make', join(folder, 'frozen'));

function readByJava(fields, unchecked) {
  const document = new ObjectDocument(readFileSync(join(folder, 'frozen')), { unchecked });
  Object.assign(document.items[0][1].fields, fields);
  return run('Frozen', ...saved([document.toBytes()]))
    .trim()
    .split('\n');
}

test('it is mutable, unless the declared type demands otherwise', () => {
  const fields = {
    listOf: [2],
    asList: [2],
    view: [2],
    guavaAsList: [2],
    setOf: [2],
    mapOf: new Map([[2, 3]]),
    reversed: [2, 3],
    emptySet: [],
    demanded: [2],
  };
  expect(readByJava(fields, 'strict')).toEqual([
    'listOf ArrayList [2]',
    'asList ArrayList [2]',
    'view ArrayList [2]',
    'guavaAsList ArrayList [2]',
    'setOf LinkedHashSet [2]',
    'mapOf LinkedHashMap {2=3}',
    'reversed TreeSet [3, 2]',
    'emptySet ArrayList []',
    'demanded ImmutableList [2]',
  ]);
});

test("where a type argument might demand Guava's class, that is doubtful", () => {
  expect(() => readByJava({ nested: [[2]] }, 'strict')).toThrow(
    /must be a .*ImmutableList.*doubtful.*document.copy/,
  );
  expect(readByJava({ nested: [[2]] }, 'allow')).toEqual(['nested ArrayList [2]']);
});

test("a new member among Guava's collections has their class, with no warning", () => {
  run('Frozen', 'acl', join(folder, 'acl'));
  const document = new ObjectDocument(readFileSync(join(folder, 'acl')), { unchecked: 'strict' });
  const { lists, sets, maps, sorted, deep } = document.items[0].fields;
  lists.set('e', ['r']).set('f', []);
  sets.set('e', new Set([4])).set('f', [5]);
  maps.set(2, { d: 4, e: 5 });
  sorted.push(new Set([3, 2]));
  deep
    .set('e', [[4], []])
    .get('a')
    .push([5]);
  expect(run('Frozen', 'print', ...saved([document.toBytes()]))).toBe(
    '[r, w, x][r][]12345{a=1, b=2, c=3}{d=4, e=5}[1][2, 3][1, 2, 3][5][4][]',
  );
});
