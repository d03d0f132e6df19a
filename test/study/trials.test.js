const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { Random } = require('../../dist/src/base/random');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { readRecordings } = require('../../dist/src/pipeline/sources/recording');
const { commandLineOf } = require('../../dist/src/study/provenance');
const { RecordingSet } = require('../../dist/src/study/recording-set');
const { runTrials } = require('../../dist/src/study/trials');
const { evaluate } = require('../../dist/src/tasks/evaluate');
const { assertRefusal, myographJson } = require('../support/cli');
const { inlineRunner, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

const SAMPLES = { fist: 200, open: 200, 0: 600 };

/** `files` lists, for each file, the subject of each repetition in it. The files do not number their repetitions. */
function folderOf(t, files, samplesOf = () => SAMPLES) {
  const [folder, random] = [temporaryFolder(t), new Random(1)];
  for (const [at, subjects] of files.entries()) {
    const rows = [...subjects].flatMap((subject) =>
      Object.entries(samplesOf(subject)).flatMap(([label, samples], gain) =>
        Array.from({ length: samples }, () =>
          [(1 + gain / 4) * random.normal(), random.normal(), label, subject].join(),
        ),
      ),
    );
    fs.writeFileSync(
      path.join(folder, `${at}.csv`),
      ['Sample rate: 1000 Hz', 'ch1,ch2,label,subject', ...rows].join('\n'),
    );
  }
  return folder;
}

const recipe = { options: { model: 'lda' } };
const figuresOf = ({ folds }) =>
  folds.map(({ subject, name, accuracy, testWindows }) => [subject, name, accuracy, testWindows]);

async function trialOn(folder, fields) {
  const recordings = await RecordingSet.open([folder], {}, { folder: new DataFolder(folder), notify() {} });
  return {
    name: 'lda',
    recipe,
    recordings,
    steps: [WINDOW],
    selection: {},
    runner: inlineRunner,
    test: 'repetitions',
    ...fields,
  };
}

const LAYOUTS = {
  'a file each': ['aa', 'bb', 'cc'],
  'all in one file': ['aabbcc'],
  'a file a session': ['abc', 'abc'],
  'files that overlap': ['aab', 'c', 'bc'],
};

for (const [layout, files] of Object.entries(LAYOUTS)) {
  test(`subjects in ${layout} are read one at a time, with the results of reading them all`, async (t) => {
    const folder = folderOf(t, files);
    const data = await new Pipeline([WINDOW]).dataset(readRecordings([folder]));
    for (const split of ['repetitions', 'shuffled:0.3']) {
      const trial = await trialOn(folder, { test: split });
      const read = t.mock.method(trial.recordings, 'read');
      const [result] = await runTrials([trial]);
      assert.deepEqual(
        read.mock.calls.map((call) => call.arguments[0].map(({ name }) => name).join()),
        ['a', 'b', 'c'],
      );
      assert.deepEqual(
        figuresOf(result),
        figuresOf(await evaluate({ name: 'lda', recipe, data, test: split }, inlineRunner)),
      );
    }
  });
}

test('workers get small subjects together, and a subject without a window is named', async (t) => {
  const folder = folderOf(t, ['aa', 'bb', 'cc'], (subject) => (subject === 'c' ? { fist: 10, open: 10 } : SAMPLES));
  const [local] = await runTrials([await trialOn(folder)]);
  assert.match(local.warnings.join(), /"fist" of subject c is in the signal, but gave no window/);
  const remote = await trialOn(folder, { remote: true });
  const read = t.mock.method(remote.recordings, 'read');
  assert.deepEqual(figuresOf((await runTrials([remote]))[0]), figuresOf(local));
  assert.equal(read.mock.callCount(), 1);
});

test('balancing gives each label the windows of the rarest', async (t) => {
  const [{ perGesture }] = await runTrials([await trialOn(folderOf(t, ['aa']), { selection: { balance: true } })]);
  assert.deepEqual(
    perGesture.map(({ windows }) => windows),
    [14, 14, 14],
  );
});

test('evaluate leaves labels out and pools subjects, and refuses what cannot be meant', async (t) => {
  const command = [
    'evaluate',
    'lda',
    folderOf(t, ['aa', 'bb']),
    '--set',
    'window.lengthMs=50',
    '--set',
    'window.stepMs=50',
  ];
  const { gestures, folds, pooled } = await myographJson([
    ...command,
    '--without-label',
    '0',
    '--pool',
    '--split',
    'repetitions:2',
  ]);
  assert.deepEqual([gestures, pooled], [['fist', 'open'], true]);
  assert.deepEqual(
    folds.map(({ subject, trainWindows, testWindows }) => [subject, trainWindows, testWindows]),
    [
      ['a', 16, 8],
      ['b', 16, 8],
    ],
  );
  await assertRefusal([...command, '--without-label', 'fsit'], /no label "fsit". Choose among 0, fist, open/);
  await assertRefusal([...command, '--pool', '--split', 'subjects'], /Pooling trains on every subject/);
});

test("a report's command can be pasted into a shell, and holds no password", () => {
  assert.equal(
    commandLineOf(["it's mine", '--redis=redis://u:secret@host']),
    "myograph 'it'\\''s mine' --redis=redis://host",
  );
});
