// Starts real Node-RED on loopback, with this package installed in a temporary user folder.
// MYOGRAPH_NODE_RED names another Node-RED package folder, and MYOGRAPH_NODE another Node.js binary to run it with.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { freePort } = require('./ports');
const { until } = require('./until');

const root = path.join(__dirname, '../..');
const nodeRedFolder = path.resolve(
  process.env.MYOGRAPH_NODE_RED ?? path.dirname(require.resolve('node-red/package.json')),
);
const START_TIMEOUT_MS = 120_000;

const quietSettings = {
  uiHost: '127.0.0.1',
  flowFile: 'flows.json',
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false, palette: { catalogues: [] }, projects: { enabled: false } },
};

function linkPackage(userDir) {
  const { name, version } = require('../../package.json');
  const installed = path.join(userDir, 'node_modules', name);
  fs.mkdirSync(path.dirname(installed), { recursive: true });
  fs.symlinkSync(root, installed, 'junction');
  fs.writeFileSync(path.join(userDir, 'package.json'), JSON.stringify({ dependencies: { [name]: version } }));
}

async function prepareUserFolder(flow, settings, install) {
  const userDir = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-red-'));
  await install(userDir);
  fs.writeFileSync(path.join(userDir, 'flows.json'), JSON.stringify(flow));
  fs.writeFileSync(path.join(userDir, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);
  return userDir;
}

/**
 * Resolves once `flow` runs. Node-RED stops when the test ends, or at `stop` if `t` is null.
 * `settings` are added to settings.js; `install(userDir)` puts the package there; `folder` is the data folder.
 */
async function startNodeRed(t, { flow = [], settings = {}, install = linkPackage } = {}) {
  const userDir = await prepareUserFolder(flow, { ...quietSettings, ...settings }, install);
  const uiPort = await freePort();
  const command = [path.join(nodeRedFolder, 'red.js'), '--userDir', userDir, '--port', String(uiPort)];
  const child = spawn(process.env.MYOGRAPH_NODE ?? process.execPath, command, { stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let log = '';
  for (const output of [child.stdout, child.stderr]) {
    output.on('data', (text) => {
      log += text;
    });
  }
  async function stop() {
    child.kill('SIGINT');
    await exited;
    fs.rmSync(userDir, { recursive: true, force: true, maxRetries: 3 });
  }
  t?.after(stop);

  const started = () => log.includes('Started flows') && log.includes('Server now running');
  const failed = () => child.exitCode !== null || log.includes('Waiting for missing types');
  await until(() => started() || failed(), 'Node-RED', START_TIMEOUT_MS).catch(() => undefined);
  if (!started()) {
    await stop();
    assert.fail(`Node-RED did not start the flow:\n${log}`);
  }

  const url = `http://127.0.0.1:${uiPort}${settings.httpAdminRoot ?? ''}/`;
  /** Calls the admin API. With a body, it posts. */
  const request = (route, { body, token, method = body === undefined ? 'GET' : 'POST' } = {}) =>
    fetch(url + route, {
      method,
      headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
      body: JSON.stringify(body),
    });
  /** `type` is full, flows or nodes. Resolves once the new nodes run. */
  async function redeploy(nodes, type) {
    const starts = () => log.match(/Started (modified )?(flows|nodes)/g).length;
    const before = starts();
    const headers = { 'Content-Type': 'application/json', 'Node-RED-Deployment-Type': type };
    const answer = await fetch(`${url}flows`, { method: 'POST', headers, body: JSON.stringify(nodes) });
    assert.equal(answer.status, 204);
    await until(() => starts() > before, 'the deploy');
  }
  return {
    url,
    userDir,
    pid: child.pid,
    folder: settings.myographDataDir ?? path.join(userDir, 'myograph'),
    log: () => log,
    request,
    deploy: async (nodes, token) => assert.equal((await request('flows', { body: nodes, token })).status, 204),
    redeploy,
    stop,
  };
}

module.exports = { startNodeRed };
