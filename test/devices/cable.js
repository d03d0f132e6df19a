// A serial cable made of two pseudo-terminals. The product opens `port`; a board writes into `boardPort`.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const tty = require('node:tty');
const { temporaryFolder } = require('../support/files');
const { until } = require('../support/flows');

const needsSocat = { skip: Boolean(spawnSync('socat', ['-V']).error) && 'socat is not installed' };

/** Starts plugged in. `heard()` is what the product has written to the board since. An emulator needs `listen` off. */
async function startCable(t, { listen = true } = {}) {
  const folder = temporaryFolder(t);
  const [port, boardPort] = ['port', 'board'].map((name) => path.join(folder, name));
  let socat;
  let board;
  let heard;
  const cable = {
    folder,
    port,
    boardPort,
    heard: () => heard,
    async plug() {
      const ends = [port, boardPort].map((link) => `pty,raw,echo=0,link=${link}`);
      socat = spawn('socat', ends, { stdio: 'ignore' });
      await until(() => fs.existsSync(port) && fs.existsSync(boardPort));
      heard = '';
      if (!listen) return;
      board = new tty.ReadStream(fs.openSync(boardPort, fs.constants.O_RDWR | fs.constants.O_NOCTTY), {
        writable: true,
      });
      board.on('error', () => undefined);
      board.on('data', (bytes) => {
        heard += bytes.toString('latin1');
      });
    },
    // Not through `board`, whose writes would block this process, and with it a reader in the same process.
    write: (bytes) => fs.promises.writeFile(boardPort, bytes, { flag: fs.constants.O_WRONLY | fs.constants.O_NOCTTY }),
    /** Blocks this process until the port has hung up. */
    unplugNow() {
      board?.destroy();
      socat.kill();
      const pause = (durationMs) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, durationMs);
      while (fs.existsSync(port)) pause(5);
      pause(100);
    },
    async unplug() {
      board?.destroy();
      if (socat.kill()) await once(socat, 'exit');
    },
  };
  await cable.plug();
  t.after(() => cable.unplug());
  return cable;
}

module.exports = { needsSocat, startCable };
