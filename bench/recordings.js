// Measures reading and writing, in CPU time.
//   node bench/recordings.js [speed [ROWS]]   CSV reading at ROWS and ten times as many; writing against real time
//   node bench/recordings.js kills [COUNT]    kills a recording process at seeded moments, and opens what is left
//   node bench/recordings.js replay FILE      peak memory and longest stall of emg-recording at full speed
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Random } = require('../dist/src/base/random');
const { inspectRecording } = require('../dist/src/recordings/summary');
const { openWriter } = require('../dist/src/recordings/write/writer');
const { bufferOf } = require('../dist/src/signal/signal');

const rounded = (value) => Number(value.toPrecision(3));

async function cpuSeconds(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** The peer: the shortest reader there is, which checks nothing and holds the whole file. */
function splitAndConvert(file) {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  return lines.map((line) => line.split(',').map(Number));
}

async function speed(folder, rows = 100_000) {
  const random = new Random(1);
  const row = () => Array.from({ length: 8 }, () => (50 * random.normal()).toFixed(3));
  const thousand = Array.from({ length: 1000 }, () => `${row()},fist\n`).join('');
  const [short, long] = [rows, 10 * rows].map((count) => {
    const file = path.join(folder, `${count}.csv`);
    fs.writeFileSync(file, `a,b,c,d,e,f,g,h,label\n${thousand.repeat(count / 1000)}`);
    return file;
  });
  await inspectRecording(short);
  const shortSeconds = await cpuSeconds(() => inspectRecording(short));
  const longSeconds = await cpuSeconds(() => inspectRecording(long));
  const peerSeconds = await cpuSeconds(() => splitAndConvert(long));

  const shape = { channels: 128, samples: 40, sampleRate: 2000, unit: 'uV', stream: 'bench', label: 'fist' };
  const data = bufferOf(new Float32Array(128 * 40).map(() => 50 * random.normal()));
  const writingShare = async (format) => {
    const writer = await openWriter(path.join(folder, `written.${format}`));
    const seconds = await cpuSeconds(async () => {
      for (let firstSample = 0; firstSample < 20_000; firstSample += 40)
        await writer.write({ ...shape, data, firstSample });
      await writer.close();
    });
    return rounded(seconds / 10);
  };
  return {
    timeForTenTimesTheRows: rounded(longSeconds / shortSeconds),
    timeAgainstSplitAndConvert: rounded(longSeconds / peerSeconds),
    shareOfCoreToWrite128ChannelsAt2000Hz: { csv: await writingShare('csv'), bdf: await writingShare('bdf') },
  };
}

async function kills(folder, count = 50) {
  const { killWhileRecording } = require('../test/recordings/killing');
  let mostLostSeconds = 0;
  for (let seed = 1; seed <= count; seed++) {
    const file = path.join(folder, `${seed}.${seed % 2 ? 'csv' : 'bdf'}`);
    mostLostSeconds = Math.max(mostLostSeconds, (await killWhileRecording(file, seed)).lostSeconds);
    fs.rmSync(file);
  }
  return { filesThatOpened: Number(count), mostLostSeconds };
}

/** In Node-RED's runtime. A stall is the CPU time of the whole process between two turns of the event loop. */
async function replay(folder, file) {
  const { startFlow } = require('../test/support/flows');
  const source = { id: 'source', type: 'emg-recording', path: path.resolve(file), speed: 'full', sampleRate: 1000 };
  const flow = await startFlow({ after() {} }, [{ ...source, wires: [['out']] }], { folder });
  let [samples, longestStallMs] = [0, 0];
  let turn = process.cpuUsage();
  const watch = setInterval(() => {
    const { user, system } = process.cpuUsage(turn);
    longestStallMs = Math.max(longestStallMs, (user + system) / 1000);
    turn = process.cpuUsage();
  }, 1);
  const end = await new Promise((resolve) => {
    // The test helper's spies would keep every message.
    flow.node('source').send = ([{ payload }]) => {
      if (payload.kind === 'end') resolve(payload);
      else samples += payload.samples;
    };
    flow.send('source', 'start');
  });
  clearInterval(watch);
  await flow.stop();
  if (end.aborted) throw new Error(`The replay failed; myograph inspect ${file} says why.`);
  return {
    samples,
    peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024),
    longestStallMs: Math.round(longestStallMs),
  };
}

async function main([name = 'speed', argument]) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  try {
    console.log(JSON.stringify(await { speed, kills, replay }[name](folder, argument), null, 2));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

main(process.argv.slice(2));
