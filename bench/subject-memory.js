// Peak memory of an evaluation by subject, for one generated subject and for ten, in the 65-gesture layout.
// Usage: node bench/subject-memory.js [HOLD_SAMPLES]; the default gives 85 MB of samples a subject.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { commandFile } = require('../test/support/cli');
const { writeGestureSet } = require('../test/support/gesture-set');

const holdSamples = Number(process.argv[2] ?? 256);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
const reporter = path.join(folder, 'peak.js');
const SETTINGS = ['trainer.epochs=1', 'trainer.width=2'].flatMap((setting) => ['--set', setting]);

function peakMb(files) {
  const command = [
    'evaluate',
    'stgcn-gr',
    ...files,
    '--without-label',
    'rest',
    '--split',
    'repetitions:2',
    ...SETTINGS,
  ];
  const output = execFileSync(process.execPath, ['-r', reporter, commandFile, ...command, '--threads', '1'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return Number(/peak (\d+)\s*$/.exec(output)[1]) / 1024;
}

try {
  fs.writeFileSync(
    reporter,
    "if (require('node:worker_threads').isMainThread) process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS));",
  );
  const files = Array.from({ length: 10 }, (_, at) =>
    writeGestureSet(path.join(folder, `s${at + 1}.mat`), { seed: at + 1, side: 8, sampleRate: 512, holdSamples }),
  );
  const [one, ten] = [peakMb(files.slice(0, 1)), peakMb(files)];
  console.log(`One subject: ${one.toFixed(0)} MB. Ten: ${ten.toFixed(0)} MB, ${(ten / one).toFixed(2)} times as much.`);
} finally {
  fs.rmSync(folder, { recursive: true });
}
