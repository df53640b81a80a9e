// The table of the JDK's types and that of exceptions' causes, against reflection.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { javaHome, javaVersion, jdkTool, libraries, versionOf } from '../../scripts/jdk.cjs';
import { deserialize, extendedConverters, ObjectDocument } from '../../src/serialization';
import { BUILT_IN } from '../../src/serialization/converters/built-in';
import { jdkTypes, resolvedClassOf } from '../../src/serialization/write/jdk-types';
import { fixturePath } from '../support/data';
import { folder, programs } from './support';

const NAMES = [...jdkTypes().keys()];
const OF_ALL = ['java.lang.Object', 'java.io.Serializable'];

/** By name, the public supertypes in the JDK of each class that this one has. */
function supertypesIn(home) {
  const target = join(folder, `types-${versionOf(home)}`);
  mkdirSync(target, { recursive: true });
  const sources = ['java', 'java/no-records'].map(fixturePath).join(delimiter);
  execFileSync(
    join(home, 'bin/javac'),
    ['-sourcepath', sources, '-d', target, fixturePath('java/Types.java')],
    { stdio: 'pipe' },
  );
  const args = ['-cp', [target, libraries('guava')].join(delimiter), 'Types'];
  const lines = execFileSync(join(home, 'bin/java'), args, {
    input: NAMES.join('\n'),
    encoding: 'utf8',
  }).split('\n');
  const isWanted = (name) => name.startsWith('java.') && !OF_ALL.includes(name);
  return new Map(
    NAMES.flatMap((name, i) => (lines[i] === '-' ? [] : [[name, lines[i].split(' ').filter(isWanted)]])),
  );
}

test('the table has every supertype that this JDK has', () => {
  const real = supertypesIn(javaHome());
  expect(real.size).toBeGreaterThan(0.9 * NAMES.length);
  const missing = [...real].flatMap(([name, above]) =>
    above.filter((each) => !jdkTypes().get(name).has(each)).map((each) => `${name} is a ${each}`),
  );
  expect(missing).toEqual([]);
});

const homes = (process.env.JDKS ?? javaHome()).split(delimiter);
const hasBothEnds = [8, 25].every((version) => homes.map(versionOf).includes(version));

(hasBothEnds ? test : test.skip)(
  'with Java 8 and 25 among the JDKs: the table has nothing that none has',
  () => {
    const all = homes.map(supertypesIn);
    const isReal = (name, each) =>
      all.some((real) => real.has(name) && (each === name || real.get(name).includes(each)));
    const untrue = [...jdkTypes()].flatMap(([name, above]) =>
      [...above].filter((each) => !isReal(name, each)).map((each) => `${name} is no ${each}`),
    );
    expect(untrue).toEqual([]);
  },
);

test('the table has each class that a converter reads', () => {
  const names = [...BUILT_IN.keys(), ...Object.keys(extendedConverters)];
  expect(names.filter((name) => !jdkTypes().has(resolvedClassOf(name, 1, Uint8Array.of(1))))).toEqual([
    // The JDK has no such views.
    'java.util.Collections$UnmodifiableQueue',
    'java.util.Collections$SynchronizedQueue',
    'java.lang.Throwable',
  ]);
});

test('each Throwable that overrides getCause has the cause that Java gives it', () => {
  // Java 8 has JAXB and SOAP in itself.
  const jars = javaVersion() > 8 ? libraries('jaxb-api', 'javax.xml.soap-api').split(delimiter) : [];
  const file = join(folder, 'causes.ser');
  expect(jdkTool('java', ['-cp', [programs, ...jars].join(delimiter), 'Causes', file, ...jars])).toBe('');
  const check = (bytes) => {
    const items = deserialize(bytes, { converters: extendedConverters });
    const pairs = items.flatMap((error, i) => (i % 2 === 0 ? [[error, items[i + 1]]] : []));
    // Java 8 ignores Throwable's own cause in these, and later ones do not. A stream does not say whose it is.
    const isEither = (error, cause) =>
      javaVersion() === 8 &&
      cause === null &&
      error.cause?.message === 'java.lang.Throwable.cause' &&
      ['exception', 'ex', 'undeclaredThrowable'].some((name) => name in error.fields);
    const wrong = pairs
      .filter(([error, cause]) => !isEither(error, cause))
      .filter(
        ([error, cause]) =>
          (error.cause?.message ?? null) !== cause ||
          error.stack.includes('Caused by: ') !== (cause !== null),
      );
    expect(
      wrong.map(([error, cause]) => `${error.className}: ${cause}, not ${error.cause?.message}`),
    ).toEqual([]);
    return pairs.map(([error]) => error.className);
  };
  expect(check(readFileSync(file))).toEqual(
    expect.arrayContaining([
      'java.rmi.RemoteException',
      'javax.xml.bind.UnmarshalException',
      'javax.xml.soap.SOAPException',
    ]),
  );

  // Jakarta's classes are the same under other names.
  const document = new ObjectDocument(readFileSync(file));
  for (const name of ['xml.bind.', 'xml.soap.'])
    document.changeClass(`javax.${name}`, { name: `jakarta.${name}` });
  expect(check(document.toBytes())).toContain('jakarta.xml.bind.UnmarshalException');
});
