// Running the JDK on PATH, for the fixtures, the JVM suite and the benchmark. Without one, these throw.

const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, readdirSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const SOURCES = join(__dirname, '../fixtures/java');

let home;

const javaHome = () => (home ??= findJavaHome());

function findJavaHome() {
  const { error, stderr } = spawnSync('java', ['-XshowSettings:properties', '-version'], {
    encoding: 'utf8',
  });
  if (error) throw new Error('this needs a JDK, version 17 or later, on PATH', { cause: error });
  return /java\.home = (.*)/.exec(stderr)[1];
}

function jdkTool(name, args, input) {
  return execFileSync(join(javaHome(), 'bin', name), args, { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
}

/** Compiles the Java files of a folder under fixtures/java into `target`. */
function compile(target, folder = '.', classPath = target) {
  const names = readdirSync(join(SOURCES, folder)).filter((name) => name.endsWith('.java'));
  mkdirSync(target, { recursive: true });
  jdkTool('javac', [
    '--release',
    '17',
    '-cp',
    classPath,
    '-d',
    target,
    ...names.map((name) => join(SOURCES, folder, name)),
  ]);
  return target;
}

/** The class path of these jars, from Debian's packages or from the folder in JAVA_LIBRARIES. */
function libraries(...names) {
  const paths = names.map((name) => join(process.env.JAVA_LIBRARIES ?? '/usr/share/java', `${name}.jar`));
  const missing = paths.find((path) => !existsSync(path));
  if (missing) throw new Error(`this needs ${missing}; Debian has it in libguava-java or libsmali-java`);
  return paths.join(delimiter);
}

/** Compiles a folder of programs that need `jars` into `target`, and gives a function that runs one. */
function programsWith(jars, target, folder) {
  const classPath = [compile(target, folder, jars), jars].join(delimiter);
  return (...args) => jdkTool('java', ['-cp', classPath, ...args]);
}

const guavaPrograms = (target) => programsWith(libraries('guava'), target, 'guava');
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
}

module.exports = { compile, extractClasses, guavaPrograms, javaHome, jdkTool, smaliPrograms, writeFixtures };
