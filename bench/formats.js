// CPU time to read each binary format at ROWS samples of 8 channels and at ten times as many.
//   node bench/formats.js [ROWS]
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { inspectRecording } = require('../dist/src/recordings/summary');
const made = require('../test/recordings/made-files');
const { noise } = require('../test/recordings/reading');

const NAMES = Array.from({ length: 8 }, (_, channel) => `EMG${channel + 1}`);
const WRITERS = {
  xlsx: (rows) => made.xlsx({ Sheet1: [NAMES, ...rows] }),
  npz: (rows) => made.npz({ emg: rows }),
  c3d: (rows) => made.c3d(rows, NAMES),
  xdf: (rows) => made.xdf([{ name: 'arm', type: 'EMG', rate: 1000, rows }]),
  acq: (rows) => made.acq(NAMES.map((name, at) => ({ name, unit: 'mV', values: rows.map((row) => row[at]) }))),
};

/** The best of three. */
async function cpuMs(file) {
  let best = Infinity;
  for (let run = 0; run < 3; run++) {
    const start = process.cpuUsage();
    await inspectRecording(file);
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / 1000);
  }
  return Math.round(best);
}

async function main(rows) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const results = {};
  try {
    for (const [format, write] of Object.entries(WRITERS)) {
      const [short, long] = [rows, 10 * rows].map((count) => {
        const file = path.join(folder, `${count}.${format}`);
        fs.writeFileSync(file, write(noise(count, NAMES.length)));
        return file;
      });
      const [longMs, shortMs] = [await cpuMs(long), await cpuMs(short)];
      results[format] = { shortMs, longMs, timeForTenTimesTheRows: Number((longMs / shortMs).toFixed(1)) };
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  console.log(JSON.stringify(results, null, 2));
}

main(Number(process.argv[2] ?? 20_000));
