// --lines with real stores, each started here on a socket or a file, and the manual's recipes for them.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BARE_ENV, cli, MAIN } from '../support/cli';
import { fixture, scratchFolder, toHex } from '../support/data';
import { blocksOf } from '../support/manual';
import { chore, jobsIn, readAsChores } from '../support/versions';

const folder = scratchFolder();
const JOBS = jobsIn(folder, 3);
const MEND = ['--rename', 'old.Job=now.Chore', '--uid', 'now.Chore=2'];

const DEBIAN = '/usr/lib/postgresql';
const env = {
  ...BARE_ENV,
  PATH: [...readdirSync(DEBIAN).map((version) => `${DEBIAN}/${version}/bin`), process.env.PATH].join(':'),
  PGHOST: join(folder, 'postgres'),
  PGUSER: 'postgres',
  PSQLRC: '/dev/null',
};

function sh(script, input?) {
  const prelude = `cesu8str() { "${process.execPath}" "${MAIN}" "$@"; }; redis_cli() { command redis-cli -s redis.sock "$@"; }
alias redis-cli=redis_cli\n`;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', prelude + script], {
    cwd: folder,
    env,
    input,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${script}: ${stderr}`);
  return stdout;
}

const recipe = (name) => blocksOf('docs/command-line.md', `sh ${name}`)[0];
const parsed = (text) => text.match(/^\{.*/gm).map((line) => JSON.parse(line));
const idOf = ({ items }) => items[0].find((each) => each.id).id;

/** The key and the job's id of each row. */
function rowsIn(text) {
  const { status, out } = cli(['dump', '--lines', '--plain'], text);
  expect(status).toBe(0);
  return parsed(out).map((row) => [row.key, idOf(row)]);
}

const BY_ID = [1, 2, 3].map((id) => [`${id}`, id]);

/** Starts a server before the tests, and stops it after them. */
function serve(ready, start) {
  let server;
  beforeAll(async () => {
    server = start();
    await new Promise((resolve, reject) => {
      server.on('error', reject).on('exit', reject);
      for (const output of [server.stdout, server.stderr])
        output.on('data', (text) => ready.test(text) && resolve(0));
    });
  });
  afterAll(() => once(server, 'exit', void server.kill('SIGINT')));
}

describe('PostgreSQL', () => {
  serve(/ready to accept/, () => {
    // It does not run as root.
    const options = {
      cwd: env.PGHOST,
      env: { PATH: env.PATH },
      ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }),
    };
    mkdirSync(env.PGHOST);
    chmodSync(folder, 0o755);
    chmodSync(env.PGHOST, 0o777);
    expect(spawnSync('initdb', ['-U', 'postgres', '-A', 'trust', '--no-sync', 'data'], options).status).toBe(
      0,
    );
    return spawn('postgres', ['-D', 'data', '-k', env.PGHOST, '-h', ''], options);
  });

  beforeEach(() => {
    const rows = JOBS.map((hex, i) => `(${i + 1}, '\\x${hex}')`);
    sh(
      'psql -v ON_ERROR_STOP=1',
      `drop table if exists jobs; create table jobs (id int primary key, data bytea); insert into jobs values ${rows}, (4, null);`,
    );
  });

  const stored = () =>
    readAsChores(
      folder,
      sh(`psql -Atc "select encode(data, 'hex') from jobs order by id"`).trim().split('\n'),
    );

  test("Java reads the rows after the manual's recipe", () => {
    expect(stored()[0]).toMatch(/ClassNotFoundException/);
    sh(recipe('postgres'));
    expect(stored()).toEqual([chore(1), chore(2), chore(3)]);
  });

  test.each(['', '-At', '--csv', '-P border=2'])('psql %s', (flags) => {
    expect(rowsIn(sh(`psql ${flags} -c 'table jobs'`))).toEqual(BY_ID);
  });

  describe.each(['hex', 'escape'])('with bytea_output = %s', (style) => {
    test.each(['text', 'csv, header'])('a COPY in the format %s can be loaded again', (format) => {
      const exported = sh(
        `PGOPTIONS='-c bytea_output=${style}' psql -c 'copy jobs to stdout (format ${format})'`,
      );
      const { out } = cli(['edit', '--lines', ...MEND], exported);
      sh(`psql -v ON_ERROR_STOP=1 -c 'truncate jobs' -c 'copy jobs from stdin (format ${format})'`, out);
      expect(stored()).toEqual([chore(1), chore(2), chore(3)]);
    });
  });
});

describe('SQLite', () => {
  beforeAll(() => {
    const rows = JOBS.map((hex, i) => `(${i + 1}, x'${hex}')`);
    sh('sqlite3 jobs.db', `create table jobs (id, data); insert into jobs values ${rows}, (4, null);`);
  });

  test.each(['-list', '-csv -header', '-tabs', '-table', '-markdown', '-box', '-quote'])(
    'sqlite3 %s',
    (flags) => {
      for (const column of ['hex(data)', flags === '-quote' ? 'data' : 'quote(data)']) {
        expect(rowsIn(sh(`sqlite3 ${flags} jobs.db 'select id, ${column} from jobs'`))).toEqual(BY_ID);
      }
    },
  );

  test('edited literals can be loaded again', () => {
    const { out } = cli(['edit', '--lines', ...MEND], sh(`sqlite3 -quote jobs.db 'select * from jobs'`));
    const script = `create table t (id, data); ${out.replace(/.+/g, 'insert into t values ($&);')} select hex(data) from t;`;
    expect(readAsChores(folder, sh('sqlite3', script).trim().split('\n'))).toEqual([
      chore(1),
      chore(2),
      chore(3),
    ]);
  });
});

describe('Redis', () => {
  serve(/ready to accept/i, () =>
    spawn('redis-server', ['--port', '0', '--unixsocket', 'redis.sock', '--save', ''], { cwd: folder }),
  );

  beforeAll(() => {
    JOBS.forEach((hex, i) => {
      for (const command of [`hset hash ${i + 1}`, 'rpush list', `set job${i + 1}`])
        sh(`redis-cli -x ${command}`, Buffer.from(hex, 'hex'));
    });
  });

  test.each(['-2', '-3'])('HGETALL has its fields as keys, with %s', (protocol) => {
    expect(rowsIn(sh(`redis-cli ${protocol} --no-raw hgetall hash`)).sort()).toEqual(BY_ID);
  });

  test.each(['lrange list 0 -1', 'mget job1 none job2 job3'])('%s', (command) => {
    expect(rowsIn(sh(`redis-cli --no-raw ${command}`))).toEqual([1, 2, 3].map((id) => [null, id]));
  });

  test('a raw reply is refused, with the cure', () => {
    expect(() => sh('redis-cli --raw lrange list 0 -1 | cesu8str dump --lines')).toThrow(/--no-raw/);
  });

  test("the manual's recipe shows a session and changes an attribute", () => {
    const key = 'spring:session:sessions:42';
    const order = fixture('streams/order.ser');
    sh(`redis-cli -x hset ${key} sessionAttr:order`, order);
    sh(`redis-cli -x hset ${key} sessionAttr:job`, Buffer.from(JOBS[0], 'hex'));
    const shown = parsed(sh(recipe('redis')));
    expect(shown.map((row) => row.key).sort()).toEqual(['sessionAttr:job', 'sessionAttr:order']);
    const edited = cli(['edit', '--set', '/0/total=24.40'], order).bytes;
    expect(sh(`redis-cli --raw hget ${key} sessionAttr:order | xxd -p`).replace(/\s/g, '')).toBe(
      `${toHex(edited)}0a`,
    );
  });
});
