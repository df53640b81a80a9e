// Runs a portable module on a host. Its default export takes JSON and gives JSON, and may be async.

const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { buildSync } = require('esbuild');
const { programOf } = require('./install.cjs');

const TIMEOUT_MS = 4 * 60_000;

/** Defines `outcome()`, which gives the JSON text of `{ result }` or `{ error }`. */
const prelude = (module, input) => `import main from ${JSON.stringify(module)};
  const outcome = async () => {
    try {
      return JSON.stringify({ result: await main(JSON.parse(${JSON.stringify(JSON.stringify(input))})) });
    } catch (error) {
      return JSON.stringify({ error: error + '\\n' + error.stack });
    }
  };`;

/** One file. A host that can resolve the package gets it `external`; the others get its ES modules bundled in. */
function bundle(contents, ...external) {
  const options = { bundle: true, format: 'esm', write: false, external: ['node:*', ...external] };
  return buildSync({ stdin: { contents, resolveDir: __dirname }, ...options }).outputFiles[0].text;
}

function execute(host, args, cwd) {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  return promisify(execFile)(programOf(host), args, { cwd, env, timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 });
}

async function inRuntime(host, code, folder) {
  const [script, output] = [join(folder, 'main.mjs'), join(folder, 'outcome.json')];
  const save = `(await import('node:fs')).writeFileSync(${JSON.stringify(output)}, await outcome());`;
  writeFileSync(script, bundle(code + save, 'cesu8str'));
  writeFileSync(join(folder, 'package.json'), '{ "dependencies": { "cesu8str": "*" } }');
  for (const name of ['package.json', 'dist']) {
    cpSync(join(__dirname, '../..', name), join(folder, 'node_modules/cesu8str', name), { recursive: true });
  }
  await execute(host, host === 'Deno' ? ['run', '--allow-all', '--no-lock', script] : [script], folder);
  return readFileSync(output, 'utf8');
}

async function inWorkerd(code, folder) {
  const worker = `${code} export default { test: async () => console.log('outcome ' + (await outcome())) };`;
  writeFileSync(join(folder, 'main.mjs'), bundle(worker));
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "main.mjs", esModule = embed "main.mjs")], compatibilityDate = "2026-12-01"))]);`,
  );
  const { stdout, stderr } = await execute('workerd', ['test', 'config.capnp'], folder);
  return /^outcome (.*)/m.exec(stdout + stderr)[1];
}

/** Firefox has no switches for these. The proxy is the test's own server, so that no request leaves the machine. */
const firefoxPreferences = (port) => ({
  'dom.max_script_run_time': 0,
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
});

function browserArguments(host, profile, port) {
  if (host === 'Firefox') {
    const lines = Object.entries(firefoxPreferences(port)).map(
      (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join('\n'));
    return ['--headless', '--no-remote', '--profile', profile];
  }
  return [
    ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
    ...['--disable-background-networking', '--disable-component-update', `--proxy-server=127.0.0.1:${port}`],
    ...[`--user-data-dir=${profile}`, '--remote-debugging-port=0'],
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
}

async function inBrowser(host, code, folder) {
  const program = programOf(host);
  const script = bundle(`${code} await fetch('/outcome', { method: 'POST', body: await outcome() });`);
  const files = new Map([
    ['/', ['text/html', '<script type="module" src="/main.js"></script>']],
    ['/main.js', ['text/javascript; charset=utf-8', script]],
  ]);
  const server = createServer(async (request, response) => {
    if (request.url === '/outcome') server.emit('outcome', Buffer.concat(await request.toArray()).toString());
    if (!files.has(request.url)) return void response.writeHead(404).end();
    const [type, body] = files.get(request.url);
    // An isolated page gets a finer clock.
    const isolation = {
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    };
    response.writeHead(200, { 'content-type': type, ...isolation }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const args = [...browserArguments(host, folder, port), `http://127.0.0.1:${port}/`];
  const browser = spawn(program, args, { stdio: 'ignore', detached: true, timeout: TIMEOUT_MS });
  const exit = once(browser, 'exit');
  const early = exit.then(() => [JSON.stringify({ error: 'the browser ended before the page did' })]);
  const [outcome] = await Promise.race([once(server, 'outcome'), early]);
  if (browser.exitCode === null && browser.signalCode === null) process.kill(-browser.pid, 'SIGKILL');
  await exit;
  server.closeAllConnections();
  server.close();
  return outcome;
}

/** What the default export of `module`, an absolute path, gives for `input` on `host`. */
async function runOn(host, module, input = null) {
  const folder = mkdtempSync(join(tmpdir(), 'cesu8str-'));
  const code = prelude(module, input);
  try {
    let outcome;
    if (host === 'workerd') outcome = await inWorkerd(code, folder);
    else if (host === 'Chromium' || host === 'Firefox') outcome = await inBrowser(host, code, folder);
    else outcome = await inRuntime(host, code, folder);
    const { result, error } = JSON.parse(outcome);
    if (error) throw new Error(`on ${host}: ${error}`);
    return result;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

module.exports = { runOn };
