// Runs the JVM suite once on each JDK. `JDKS` names their folders. Without it they are Java 8, 17, 21 and 25, and any
// of those that is not installed comes from conda-forge.

const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, readdirSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { versionOf } = require('./jdk.cjs');

const VERSIONS = [8, 17, 21, 25];
const SYSTEM = '/usr/lib/jvm';
const CACHE = join(__dirname, '../node_modules/.cache/jdks');

const isJdk = (home) => existsSync(join(home, 'bin/javac'));

function findOrInstall(version) {
  const installed = existsSync(SYSTEM) ? readdirSync(SYSTEM).map((name) => join(SYSTEM, name)) : [];
  const found = installed.find((home) => isJdk(home) && versionOf(home) === version);
  if (found) return found;
  const prefix = join(CACHE, `${version}`);
  const homeIn = () => [join(prefix, 'lib/jvm'), prefix].find(isJdk);
  if (homeIn()) return homeIn();
  try {
    const args = ['create', '-y', '-q', '-p', prefix, '--override-channels', '-c', 'conda-forge'];
    execFileSync('micromamba', [...args, `openjdk=${version}`], { stdio: 'inherit' });
  } catch (cause) {
    throw new Error(`this needs JDK ${version}; name the JDKs in JDKS, or put micromamba on PATH`, { cause });
  }
  return homeIn();
}

const homes = process.env.JDKS?.split(delimiter).filter(Boolean) ?? VERSIONS.map(findOrInstall);
if (homes.length === 0) throw new Error('JDKS names no folder');
for (const home of homes) {
  console.log(`\nJDK ${versionOf(home)}`);
  const args = [require.resolve('jest/bin/jest'), ...process.argv.slice(2), '--selectProjects', 'jvm'];
  const env = { ...process.env, JDK: home, JDKS: homes.join(delimiter) };
  if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
