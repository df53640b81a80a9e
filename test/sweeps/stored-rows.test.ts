// --lines with real stores, each started here on a socket or a file, and the manual's recipes for them.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { serialize } from '../../src/serialization';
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
  PATH: [
    ...readdirSync(DEBIAN).map((version) => `${DEBIAN}/${version}/bin`),
    process.env.PATH,
    '/usr/sbin',
  ].join(':'),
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

/** The query that an error advises for this database. */
const advised = (err, database) => new RegExp(`(select .*)  \\(.*${database}`).exec(err)[1];

/** An `int[]` of 1 to 9 has a tab as its last byte. The others have tabs, spaces, line ends and pluses in the middle. */
const SHOWN = [
  Int32Array.from({ length: 9 }, (_, i) => i + 1),
  Int32Array.from({ length: 12 }, (_, i) => i + 1).map((each) => (each === 10 ? 0 : each)),
  Int32Array.of(10),
  Int32Array.of(10, 1),
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((count) => `${'x'.repeat(count)}a\tb`),
  'x'.repeat(50),
  'x'.repeat(107),
  'x'.repeat(348),
  '~>'.repeat(90),
].map((value) => Buffer.from(serialize(value)));

/** What a client shows is read as the bytes are, or is refused with a command that gives them. It returns which. */
function outcomeOf(shown, bytes, runAdvice) {
  const expected = cli(['dump'], bytes).out;
  const { status, out, err } = cli(['dump'], shown);
  if (status === 0) {
    expect(out).toBe(expected);
    return 'read';
  }
  if (!err.includes('pass --lines')) {
    expect(err).toContain('export the value as hexadecimal');
    expect(cli(['dump'], runAdvice(err)).out).toBe(expected);
    return 'refused';
  }
  const byLines = cli(['dump', '--lines'], shown);
  if (byLines.status === 0) expect(parsed(byLines.out)[0].items).toEqual(JSON.parse(expected));
  else expect(byLines.err).toContain('select id, ');
  return byLines.status === 0 ? 'read by lines' : 'refused by lines';
}

const BY_ID = [1, 2, 3].map((id) => [`${id}`, id]);

/** Starts a server before the tests, and stops it after them. */
function serve(ready, start, signal = 'SIGINT') {
  let server;
  beforeAll(async () => {
    server = start();
    await new Promise((resolve, reject) => {
      server.on('error', reject).on('exit', reject);
      for (const output of [server.stdout, server.stderr])
        output.on('data', (text) => ready.test(text) && resolve(0));
    });
  });
  afterAll(() => once(server, 'exit', void server.kill(signal)));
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

  test('the recipe changes nothing if the id is not unique', () => {
    sh(`psql -c 'alter table jobs drop constraint jobs_pkey; update jobs set id = 1 where id = 2'`);
    const before = sh(`psql -Atc 'table jobs'`);
    expect(() => sh(recipe('postgres'))).toThrow('duplicate key');
    expect(sh(`psql -Atc 'table jobs'`)).toBe(before);
  });

  const meanwhile = (sql) => recipe('postgres').replace(/^cesu8str/m, `psql -c "${sql}" &&\n$&`);

  test.each([
    ['changed', "update jobs set data = data || '\\x70' where id = 2"],
    ['deleted', 'delete from jobs where id = 2'],
  ])('the recipe writes nothing if a row was %s after the export', (_name, sql) => {
    expect(() => sh(meanwhile(sql))).toThrow(/ERROR: +a row has changed since the export/);
    expect(sh(`psql -Atc "select encode(data, 'hex') from jobs where id in (1, 3) order by id"`)).toBe(
      `${JOBS[0]}\n${JOBS[2]}\n`,
    );
  });

  test('the recipe leaves alone the rows that it did not change', () => {
    sh(`psql -c "insert into jobs values (5, '\\xaced000570')"`);
    const version = () => sh(`psql -Atc 'select xmin from jobs where id = 5'`);
    const before = version();
    sh(meanwhile("update jobs set data = '\\x01' where id = 4"));
    expect([version(), sh(`psql -Atc 'select data from jobs where id = 4'`)]).toEqual([before, '\\x01\n']);
  });

  test.each([
    ['-t', "encode(data, 'base64')", ['read']],
    ['-At', "encode(data, 'base64')", ['read']],
    ['', "encode(data, 'base64')", ['read by lines', 'refused by lines']],
    ['-t', "encode(data, 'escape')", ['read', 'refused']],
    ['-At', "encode(data, 'escape')", ['refused']],
    ['', "encode(data, 'escape')", ['read by lines', 'refused by lines']],
    ['', 'data', ['read by lines']],
  ])('what psql %s shows of %s is never misread', (flags, column, outcomes) => {
    const found = SHOWN.map((bytes) => {
      sh(`psql -c "update jobs set data = '\\x${toHex(bytes)}' where id = 1"`);
      const shown = sh(`psql ${flags} -c "select ${column} from jobs where id = 1"`);
      return outcomeOf(shown, bytes, (err) => sh(/psql -.*/.exec(err)[0]));
    });
    expect([...new Set(found)].sort()).toEqual(outcomes);
  });

  test.each(['-At', '', '--csv'])('wrapped Base64 from psql %s gets advice that works', (flags) => {
    const { status, err } = cli(
      ['edit', '--lines', ...MEND],
      sh(`psql ${flags} -c "select id, encode(data, 'base64') from jobs"`),
    );
    expect([status, err]).toEqual([1, expect.stringContaining('wrapped over several lines')]);
    expect(rowsIn(sh(`psql ${flags} -c "${advised(err, 'PostgreSQL')}"`))).toEqual(BY_ID);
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

    test.each(['text', 'csv'])('rows in gzip are all edited, in the format %s', (format) => {
      // Each level gives other bytes, and so other separators among the escapes.
      const rows = JOBS.flatMap((hex) =>
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 0].map((level) => gzipSync(Buffer.from(hex, 'hex'), { level })),
      );
      sh(
        'psql -v ON_ERROR_STOP=1',
        `truncate jobs; insert into jobs values ${rows.map((bytes, i) => `(${i}, '\\x${toHex(bytes)}')`)};`,
      );
      const exported = sh(
        `PGOPTIONS='-c bytea_output=${style}' psql -c 'copy jobs to stdout (format ${format})'`,
      );
      const { status, out } = cli(['edit', '--lines', ...MEND], exported);
      expect(status).toBe(0);
      sh(`psql -v ON_ERROR_STOP=1 -c 'truncate jobs' -c 'copy jobs from stdin (format ${format})'`, out);
      const loaded = sh(`psql -Atc "select encode(data, 'hex') from jobs order by id"`).trim().split('\n');
      const inflated = loaded.map((hex) => toHex(gunzipSync(Buffer.from(hex, 'hex'))));
      expect(readAsChores(folder, inflated)).toEqual([1, 2, 3].flatMap((id) => Array(10).fill(chore(id))));
    });
  });
});

describe('MariaDB', () => {
  const options = ['--no-defaults', `--datadir=${join(folder, 'mariadb')}`, `--user=${userInfo().username}`];
  const client = (program) => `${program} --no-defaults --socket=mariadb.sock -u root`;
  const query = (sql, flags = '') => sh(`${client('mariadb')} ${flags} shop -e "${sql}"`);

  serve(
    /ready for connections/,
    () => {
      sh(`mariadb-install-db ${options.join(' ')} --auth-root-authentication-method=normal --skip-test-db`);
      return spawn(
        'mariadbd',
        [...options, `--socket=${join(folder, 'mariadb.sock')}`, '--skip-networking'],
        { env },
      );
    },
    'SIGTERM',
  );

  beforeAll(() => {
    const rows = JOBS.map((hex, i) => `(${i + 1}, 0x${hex})`);
    sh(
      client('mariadb'),
      `create database shop; use shop; create table jobs (id int, data blob); insert into jobs values ${rows}, (4, null);
      create table pairs as select data as a, data as b, id from jobs;`,
    );
  });

  test.each([
    ['a dump', () => sh(`${client('mariadb-dump')} --hex-blob shop jobs`)],
    ['a dump with two blobs', () => sh(`${client('mariadb-dump')} --hex-blob shop pairs`)],
    [
      'a raw dump',
      () => readFileSync(join(folder, sh(`${client('mariadb-dump')} shop jobs > raw.sql && printf raw.sql`))),
    ],
    ['two columns', () => query('select id, hex(a), hex(b) from pairs')],
    ['wrapped Base64', () => query('select id, to_base64(data) from jobs', '--raw')],
    ['JSON', () => query("select json_object('id', id, 'data', hex(data)) from jobs")],
  ])('%s gets advice that works', (_name, exported) => {
    const { status, err } = cli(['edit', '--lines', ...MEND], exported());
    expect([status, err]).toEqual([1, expect.not.stringContaining('damaged')]);
    expect(rowsIn(query(advised(err, 'MariaDB')))).toEqual(BY_ID);
  });

  test.each([
    ['-N', 'refused'],
    ['', 'refused'],
    ['-t', 'refused'],
    ['-N --raw', 'read'],
  ])('a blob from mariadb %s is %s', (flags, outcome) => {
    sh(`${client('mariadb')} ${flags} shop -e 'select data from jobs where id = 1' > shown`);
    const runAdvice = (err) => sh(/mariadb -.*/.exec(err)[0].replace('mariadb', `${client('mariadb')} shop`));
    expect(outcomeOf(readFileSync(join(folder, 'shown')), Buffer.from(JOBS[0], 'hex'), runAdvice)).toBe(
      outcome,
    );
  });

  test('Base64 whose line ends the client has escaped is read', () => {
    expect(rowsIn(query('select id, to_base64(data) from jobs'))).toEqual(BY_ID);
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

  test('a dump gets advice that works', () => {
    const { status, err } = cli(['edit', '--lines', ...MEND], sh('sqlite3 jobs.db .dump'));
    expect([status, err]).toEqual([1, expect.not.stringContaining('damaged')]);
    expect(rowsIn(sh(`sqlite3 jobs.db '${advised(err, 'SQLite')}'`))).toEqual(BY_ID);
  });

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

  describe("the manual's recipe", () => {
    const key = 'spring:session:sessions:42';
    const order = fixture('streams/order.ser');
    const attribute = () => sh(`redis-cli --raw hget ${key} sessionAttr:order | xxd -p`).replace(/\s/g, '');

    beforeEach(() => {
      sh(`redis-cli del ${key}; redis-cli -x hset ${key} sessionAttr:order`, order);
      sh(
        `redis-cli -x hset ${key} sessionAttr:job; redis-cli expire ${key} 1800`,
        Buffer.from(JOBS[0], 'hex'),
      );
    });

    test('shows a session, changes an attribute, and lets the session expire as before', () => {
      const shown = parsed(sh(recipe('redis')));
      expect(shown.map((row) => row.key).sort()).toEqual(['sessionAttr:job', 'sessionAttr:order']);
      expect(attribute()).toBe(`${toHex(cli(['edit', '--set', '/0/total=24.40'], order).bytes)}0a`);
      expect(Number(sh(`redis-cli ttl ${key}`))).toBeGreaterThan(0);
    });

    const before = (command) => `redis-cli ${command}\n${recipe('redis')}`;
    const meanwhile = (command) => recipe('redis').replace(/^printf 'eval/m, `redis-cli ${command} &&\n$&`);

    test.each([
      [
        'the attribute is missing',
        before(`hdel ${key} sessionAttr:order`),
        `hexists ${key} sessionAttr:order`,
        '0',
      ],
      ['the key is missing', before(`del ${key}`), `exists ${key}`, '0'],
      ['the key expires after it was read', meanwhile(`expire ${key} 0`), `exists ${key}`, '0'],
      [
        'the attribute changes after it was read',
        meanwhile(`hset ${key} sessionAttr:order newer`),
        `hget ${key} sessionAttr:order`,
        'newer',
      ],
    ])('writes nothing if %s', (_name, script, question, answer) => {
      expect(() => sh(script)).toThrow(/Nothing was written.\n$/);
      expect(sh(`redis-cli ${question}`).trim()).toBe(answer);
    });
  });
});
