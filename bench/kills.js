// Kills a process at fifty random moments while it saves models. bench/recordings.js does the same to a recorder.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { killWhileSaving } = require('../test/system/gateway/killing');

const KILLS = 50;

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  try {
    for (let seed = 1; seed <= KILLS; seed++) await killWhileSaving(path.join(folder, 'model'), seed);
    const midWrite = fs.readdirSync(folder).filter((name) => name.endsWith('.tmp')).length;
    console.log(
      `After each of ${KILLS} kills, the model and the previous one opened whole. ${midWrite} writes were cut short.`,
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

main();
