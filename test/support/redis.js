// A Redis server and `myograph worker` processes on loopback, which end with the test.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { commandFile } = require('./cli');
const { temporaryFolder } = require('./files');
const { freePort } = require('./ports');
const { until } = require('./until');

const needsRedis = { skip: spawnSync('redis-server', ['--version']).error && 'no redis-server' };
const password = 'test p@ss';

/** Resolves when the process has printed `ready`. */
async function startProcess(t, file, args, ready, options) {
  const child = spawn(file, args, options);
  const exited = once(child, 'exit');
  let log = '';
  for (const output of [child.stdout, child.stderr]) {
    output.on('data', (text) => {
      log += text;
    });
  }
  const kill = () => child.kill('SIGKILL') && exited;
  t.after(kill);
  await until(() => ready.test(log) || child.exitCode !== null, `${file} to start`);
  if (child.exitCode !== null) throw new Error(log);
  return { kill, signal: (name) => child.kill(name), log: () => log };
}

/** It keeps nothing on disk, so a restart loses everything. */
async function startRedis(t) {
  const port = await freePort();
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--save',
    '',
    '--requirepass',
    password,
    '--dir',
    temporaryFolder(t),
  ];
  const start = () => startProcess(t, 'redis-server', args, /Ready to accept/);
  let server = await start();
  const url = `redis://127.0.0.1:${port}`;
  const env = { ...process.env, MYOGRAPH_REDIS_PASSWORD: password };
  return {
    url,
    password,
    stop: () => server.kill(),
    freeze: () => server.signal('SIGSTOP'),
    thaw: () => server.signal('SIGCONT'),
    async restart() {
      await server.kill();
      server = await start();
    },
    startWorker: () =>
      startProcess(
        t,
        process.execPath,
        [commandFile, 'worker', '--redis', url, '--lock-ms', '2000'],
        /Waiting for jobs/,
        { env },
      ),
  };
}

module.exports = { needsRedis, startRedis };
