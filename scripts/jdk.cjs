// Running the JDK on PATH, for the fixtures, the JVM suite and the benchmark. Without one, these throw.

const { execFileSync, spawnSync } = require('node:child_process');
const { mkdirSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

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
function compile(target, folder = '.') {
  const names = readdirSync(join(SOURCES, folder)).filter((name) => name.endsWith('.java'));
  mkdirSync(target, { recursive: true });
  jdkTool('javac', ['--release', '17', '-d', target, ...names.map((name) => join(SOURCES, folder, name))]);
  return target;
}

/** Extracts the installed JDK's own classes into `target`. */
function extractClasses(target) {
  jdkTool('jimage', ['extract', '--dir', target, join(javaHome(), 'lib/modules')]);
  return target;
}

/** Writes every generated fixture into `target`, with the programs compiled in `classes`. */
function writeFixtures(classes, target) {
  jdkTool('java', ['-cp', classes, 'TextFixtures', target]);
  jdkTool('java', ['-cp', classes, 'StreamFixtures', join(target, 'streams')]);
  compile(join(target, 'classes'), 'sample');
}

module.exports = { compile, extractClasses, javaHome, jdkTool, writeFixtures };
