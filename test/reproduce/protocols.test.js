const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { validationSides } = require('../../dist/src/datasets/validation');
const { KeptWork } = require('../../dist/src/reproduce/kept-work');
const { PAPERS, paperNamed } = require('../../dist/src/reproduce/papers/by-name');
const { Reproduction } = require('../../dist/src/reproduce/reproduction');
const { provenanceOf } = require('../../dist/src/study/provenance');
const { RecordingSet } = require('../../dist/src/study/recording-set');
const { inlineRunner } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { writeGestureSet } = require('../support/gesture-set');

const TINY = ['trainer.epochs=1', 'trainer.width=4', 'trainer.batchSize=512'];

/** Returns a function that makes reproductions on the same files and kept folds. `jobs` are the folds that they ran. */
async function studyOf(t, subjects, shape) {
  const folder = temporaryFolder(t);
  const files = Array.from({ length: subjects }, (_, at) =>
    writeGestureSet(path.join(folder, `s${at + 1}.mat`), { seed: at + 1, ...shape }),
  );
  const recordings = await RecordingSet.open(files, {}, { folder: new DataFolder(folder), notify() {} });
  const [provenance, kept] = [
    await provenanceOf([recordings], []),
    await KeptWork.open(path.join(folder, 'kept'), assert.fail),
  ];
  const jobs = [];
  const runner = {
    ...inlineRunner,
    run(kind, input, control) {
      jobs.push(input);
      return inlineRunner.run(kind, input, control);
    },
  };
  const plan = (paper, rows, changes = { settings: TINY }) =>
    new Reproduction({
      paper: paperNamed(paper),
      recordings,
      provenance,
      kept,
      runner,
      rows,
      changes,
      insights: false,
    });
  const run = (...choices) => {
    const reproduction = plan(...choices);
    return reproduction.run(reproduction.trials.map(() => ({ seconds: 1 })));
  };
  return { plan, run, jobs };
}

test('Massa: 65 classes without rest, shuffled 60/20/20, and the baselines on the same test windows', async (t) => {
  const { run, jobs } = await studyOf(t, 1);
  const { evaluations, tables } = await run('massa-2023', ['emg-gnn', 'least-squares'], {
    settings: [...TINY, 'trainer.depth=1'],
  });
  const [baseline, network] = evaluations;
  assert.deepEqual(
    network.gestures,
    Array.from({ length: 65 }, (_, at) => String(at + 1)),
  );
  const [{ trainWindows, validationWindows, testWindows }] = network.folds;
  assert.deepEqual([trainWindows - validationWindows, validationWindows, testWindows], [65 * 60, 65 * 20, 65 * 20]);
  assert.ok(network.perGesture.every(({ windows }) => windows === 20));

  const { train } = jobs[1];
  const validating = new Set(
    validationSides(train, network.options).validation.map((index) => train.contractions[index]),
  );
  assert.ok(validating.size > 0.9 * 65 * 5, 'validation windows come from nearly every contraction');
  assert.deepEqual(jobs[0].test.frames, jobs[1].test.frames);
  assert.equal(jobs[0].train.input.samples, 8, '32 ms at 256 Hz');
  assert.ok(baseline.accuracy > 0.3, `${baseline.accuracy}, where chance is 1/65`);
  assert.deepEqual(
    tables[0].rows.map(({ paper }) => paper.accuracy),
    [0.82, 0.912],
  );
});

test('Zhong: 65 classes in five folds, each of which tests one repetition', async (t) => {
  const { plan, run, jobs } = await studyOf(t, 1, { holdSamples: 64 });
  const { evaluations, tables } = await run('zhong-2023', ['stgcn-gr']);
  assert.equal(evaluations[0].gestures.length, 65);
  assert.deepEqual(
    jobs.map(({ train, test: tested }) => [train.size, tested.size, [...new Set(tested.repetitions)]]),
    [1, 2, 3, 4, 5].map((repetition) => [4 * 65, 65, [repetition]]),
  );
  assert.equal(tables.find(({ id }) => id === 'folds').rows[4].paper.accuracy, 0.9115);
  assert.deepEqual(plan('zhong-2023', ['k-3']).differences, [
    'Subjects: 1 here, 19 in the paper.',
    'Channels: 8 here, 128 in the paper.',
    'Sample rate in Hz: 256 here, 2048 in the paper.',
  ]);
});

const SMALL = { gestures: 3, repetitions: 3, holdSamples: 384 };

test('Niu: one model for all subjects, or one for each; a kept fold serves only its own protocol', async (t) => {
  const { run, jobs } = await studyOf(t, 2, SMALL);
  const settings = [...TINY, 'trainer.width=8', 'window.stepMs=250'];
  const first = await run('niu-2024', ['pooled-250', 'by-subject-250'], { settings });
  assert.deepEqual(
    jobs.map(({ train }) => new Set(train.subjects).size),
    [2, 1, 1],
  );
  assert.ok(jobs.every(({ test: tested }) => tested.repetitions.every((repetition) => repetition === 2)));
  assert.equal(first.evaluations[0].subjects.length, 2);
  assert.equal((await run('niu-2024', ['by-subject-250'], { settings, subjects: 1 })).foldsRun, 0);
  assert.equal((await run('niu-2024', ['by-subject-250'], { settings: [...settings, 'trainer.seed=2'] })).foldsRun, 2);
});

test('Xu: fine-tuning takes parts of a repetition, and the model of the other people is trained once', async (t) => {
  const { run, jobs } = await studyOf(t, 2, SMALL);
  const { evaluations } = await run('xu-2024', ['unseen-lstm', 'transfer-1-lstm'], {
    settings: [...TINY, 'trainer.depth=1'],
  });
  assert.deepEqual(
    jobs.map(({ trained }) => Boolean(trained)),
    [false, false, true, true],
  );
  const { adapt, test: tested } = jobs[2];
  const ofFirst = (data) => data.labels.filter((label) => label === 0).length;
  assert.equal(ofFirst(adapt.data), Math.round(ofFirst(jobs[0].test) / 26));
  assert.deepEqual([...new Set(adapt.data.repetitions)], [1]);
  assert.ok(adapt.data.size + tested.size < jobs[0].test.size, 'windows that overlap the adapted ones are not tested');
  assert.deepEqual(evaluations[1].gestures, ['1', '2', '3']);
});

test('every row of every paper makes a trial, and no two rows of a table are the same', async (t) => {
  const { plan } = await studyOf(t, 2, SMALL);
  for (const { name, experiments } of PAPERS) {
    const { trials } = plan(name, undefined, { settings: ['trainer.epochs=3'] });
    const described = new Map(trials.map(({ name: id, recordings: _, ...trial }) => [id, JSON.stringify(trial)]));
    assert.equal(described.size, trials.length, `${name}: a row that stands in two tables runs once`);
    for (const { id, rows } of experiments[0].tables) {
      assert.equal(new Set(rows.map((row) => described.get(row.id))).size, rows.length, `${name}, ${id}`);
    }
    assert.ok(
      trials.every(({ recipe }) => recipe.options.epochs === 3),
      name,
    );
  }
  assert.throws(
    () => plan('niu-2024', ['pooled-50'], { settings: ['window.lengthMs=100'] }),
    /rows differ in that option/,
  );
  assert.throws(() => plan('niu-2024', ['pooled-50'], { settings: ['trainor.epochs=1'] }), /no node is called trainor/);
  assert.throws(() => plan('xu-2024', ['unseen'], { subjects: 1 }), /needs two subjects/);
});

test('a setting that would make a row untrue to its name, or do nothing, is refused', async (t) => {
  const { plan } = await studyOf(t, 2, SMALL);
  const refused = (paper, row, setting, pattern) =>
    assert.throws(() => plan(paper, [row], { settings: [setting] }), pattern);
  refused('niu-2024', 'connectivity', 'trainer.model=lda', /rows differ/);
  refused('xu-2024', 'transfer-1-lstm', 'general.model=resnet50', /rows differ/);
  refused('massa-2023', 'lda', 'trainer.split=subjects', /Use --split/);
  refused('massa-2023', 'lda', 'recording.sampleRate=300', /--rate/);
  refused('massa-2023', 'lda', 'trainer.startFrom=a', /--from/);
});

test('a kept fold is not used once a file that a stage reads has changed', async (t) => {
  const { run } = await studyOf(t, 1, SMALL);
  const file = path.join(temporaryFolder(t), 'graph.json');
  const foldsRunWith = async (target) => {
    const graph = { format: 'myograph-graph', version: 1, nodes: 8, edges: [{ source: 0, target, score: 1 }] };
    fs.writeFileSync(file, JSON.stringify(graph));
    const settings = [...TINY, 'trainer.depth=1', `trainer.graphFile=${file}`];
    return (await run('massa-2022', ['emg-gnn'], { settings })).foldsRun;
  };
  assert.deepEqual([await foldsRunWith(1), await foldsRunWith(1), await foldsRunWith(2)], [1, 0, 1]);
});
