// Running the JDK in the folder `JDK`, or else the one on PATH, for the fixtures, the JVM suite and the benchmark. Without one, these throw.

const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, readdirSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const SOURCES = join(__dirname, '../fixtures/java');

let home, version;

const javaHome = () => (home ??= process.env.JDK ?? propertyOf('java', 'java.home').replace(/.jre$/, ''));
const javaVersion = () => (version ??= versionOf(javaHome()));

/** As in 8 or 25. */
const versionOf = (folder) =>
  Number(propertyOf(join(folder, 'bin/java'), 'java.specification.version').replace(/^1\./, ''));

function propertyOf(java, name) {
  const { error, stderr } = spawnSync(java, ['-XshowSettings:properties', '-version'], { encoding: 'utf8' });
  if (error) throw new Error(`this needs a JDK, but cannot run ${java}`, { cause: error });
  return new RegExp(`${name} = (.*)`).exec(stderr)[1];
}

function jdkTool(name, args, input) {
  return execFileSync(join(javaHome(), 'bin', name), args, {
    input,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  });
}

/** Compiles the Java files of a folder under fixtures/java into `target`. Programs are in the language of Java 8. */
function compile(target, folder = '.', classPath = target) {
  const filesIn = (path) =>
    readdirSync(join(SOURCES, path))
      .filter((name) => name.endsWith('.java') && (name !== 'module-info.java' || javaVersion() > 8))
      .map((name) => join(SOURCES, path, name));
  const files = [folder, ...(folder === '.' ? [javaVersion() >= 16 ? 'records' : 'no-records'] : [])].flatMap(
    filesIn,
  );
  mkdirSync(target, { recursive: true });
  jdkTool('javac', ['-cp', classPath, '-d', target, ...files]);
  return target;
}

/** The class path of these jars, from Debian's packages or from the folder in JAVA_LIBRARIES. */
function libraries(...names) {
  const paths = names.map((name) => join(process.env.JAVA_LIBRARIES ?? '/usr/share/java', `${name}.jar`));
  const missing = paths.find((path) => !existsSync(path));
  if (missing) throw new Error(`this needs ${missing}; .ci/run names Debian's package`);
  return paths.join(delimiter);
}

/** Compiles a folder of programs that need `jars` into `target`, and gives a function that runs one. */
function programsWith(jars, target, folder) {
  const classPath = [target, jars].join(delimiter);
  if (!existsSync(join(target, 'Later.class'))) compile(target);
  compile(target, folder, classPath);
  return (...args) => jdkTool('java', ['-cp', classPath, ...args]);
}

const guavaPrograms = (target) => programsWith(libraries('guava'), target, 'guava');
const libraryPrograms = (target) =>
  programsWith(libraries('commons-collections4', 'joda-time'), target, 'libraries');
const smaliPrograms = (target) => programsWith(libraries('smali', 'dexlib2', 'guava'), target, 'smali');

/** Extracts the installed JDK's own classes into `target`. */
function extractClasses(target) {
  jdkTool('jimage', ['extract', '--dir', target, join(javaHome(), 'lib/modules')]);
  return target;
}

/** Writes every generated fixture into `target`, with the programs compiled in `classes`. */
function writeFixtures(classes, target) {
  jdkTool('java', ['-cp', classes, 'TextFixtures', target]);
  jdkTool('java', ['-cp', classes, 'StreamFixtures', join(target, 'streams')]);
  jdkTool('java', ['-cp', classes, 'Samples', join(target, 'streams')]);
  guavaPrograms(classes)('Extended', join(target, 'streams/extended.ser'), '1', '1');
  smaliPrograms(classes)('Dex', join(target, 'classes.dex'), '21', '1', '20');
  compile(join(target, 'classes'), 'sample');
  compile(join(target, 'client'), 'client');
}

module.exports = {
  compile,
  extractClasses,
  guavaPrograms,
  javaHome,
  javaVersion,
  jdkTool,
  libraries,
  libraryPrograms,
  versionOf,
  smaliPrograms,
  writeFixtures,
};
