// Ordinary things that go wrong around a calibration, each through the whole flow in real Node-RED.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { loadModel } = require('../../../dist/src');
const { blocksOf, runsOf } = require('../../recordings/reading');
const { probedExample } = require('../../support/probe');
const { until } = require('../../support/until');
const { releasedFolder } = require('../gateway/stored');
const { PROMPTS, Rig, WINDOWS_A_TAKE } = require('./rig');

const ALL = PROMPTS.length * WINDOWS_A_TAKE;
const unchecked = (example) => example.set('emg-trainer', { model: 'lda', check: false });
/** The second repetition contradicts the first. */
const muddled = {
  made: ({ gesture, repetition }) =>
    repetition === 1 ? gesture : { fist: 'open', open: 'rest', rest: 'fist' }[gesture],
};

function between(example, from, node) {
  const [{ wires }] = example.all(from);
  example.add({ ...node, wires: [wires[0]] });
  wires[0] = [node.id];
}

test('mishaps around a calibration', async (t) => {
  const rig = await Rig.start(t);
  const collects = (windows) =>
    until(
      async () => (await rig.view('trainer')).collected.reduce((sum, one) => sum + one.windows, 0) === windows,
      `${windows} windows`,
      20_000,
    );
  const mishap = (name, change, run) =>
    t.test(name, async () => {
      await rig.afresh(change);
      await run();
    });

  await mishap('a lost source and a deploy of the trainer cost no take', unchecked, async () => {
    await rig.send('cue', 'start');
    await rig.follow(0, 3);
    await rig.loseSource();
    await rig.send('cue', 'resume');
    await rig.follow(3, 5);
    await rig.redeploy('emg-trainer');
    await rig.follow(5);
    await collects(ALL);
  });

  await mishap('a late redo replaces its repetition alone, and a start by mistake nothing', unchecked, async () => {
    await rig.calibrate();
    await rig.send('cue', 'redo');
    await collects(ALL / 2);
    await rig.follow(4);
    await collects(ALL);
    await rig.send('cue', 'start');
    await rig.follow(0, 2);
    await collects(ALL / 4);
    await rig.deploy('full');
    await rig.send('cue', 'stop');
    await collects(ALL);
  });

  const adding = (example) => example.set('emg-trainer', { collect: 'add' });
  const behindFunction = (example) =>
    between(example, 'emg-cue', { id: 'mine', type: 'function', func: 'return msg;', outputs: 1 });
  for (const [wiring, change] of Object.entries({ directly: () => undefined, 'through a function': behindFunction })) {
    const both = (example) => [adding, change].map((one) => one(example));
    await mishap(`calibrations add up without redone or botched takes, wired ${wiring}`, both, async () => {
      await rig.calibrate();
      await rig.send('cue', 'redo');
      await rig.follow(4);
      await collects(ALL);
      await rig.send('cue', 'start');
      await rig.follow(0, 5);
      await rig.send('cue', 'start');
      await rig.follow(0, 2);
      await rig.loseSource();
      await rig.send('cue', 'resume');
      await rig.follow(2);
      await collects(2 * ALL);
    });
  }

  await mishap(
    'a changed filter before the cue, and a new model file, need no new calibration',
    unchecked,
    async () => {
      await rig.calibrate();
      await collects(ALL);
      rig.example.set('emg-model', { path: 'models/other.safetensors' });
      await rig.redeploy('high-pass', { cutoffHz: 35 });
      assert.equal((await rig.ask('train')).windows, ALL);
      const { stages } = (await loadModel(rig.modelPath)).input;
      assert.deepEqual(
        stages.map(({ options }) => options.cutoffHz ?? options.kind),
        [35, 'notch', undefined],
      );
      await rig.make('open', 1000);
      await rig.waitFor(() => rig.commanded(false).includes('open'));
    },
  );

  /** The notch lies in a subflow, and the high-pass is reached through links or is called. */
  const hiddenFilters = (called) => (example) => {
    unchecked(example);
    const [[highpass], [mains]] = ['high-pass', 'mains'].map(example.all);
    const ports = { in: [{ wires: [{ id: mains.id }] }], out: [{ wires: [{ id: mains.id, port: 0 }] }] };
    example.flow.push({ id: 'sub', type: 'subflow', name: 'notch', ...ports });
    example.add({ id: 'notch', type: 'subflow:sub', wires: [called ? ['back'] : mains.wires[0]] });
    example.add({ id: 'back', type: 'link out', mode: 'return', links: [] });
    example.add({ id: 'in', type: 'link in', links: called ? [] : ['out'], wires: [['notch']] });
    const out = called ? { type: 'link call', timeout: '30', wires: mains.wires } : { type: 'link out', mode: 'link' };
    example.add({ id: 'out', links: ['in'], ...out });
    Object.assign(mains, { z: 'sub', wires: [[]] });
    highpass.wires = [['out']];
  };
  for (const called of [false, true]) {
    await mishap(
      `filters behind a ${called ? 'link call' : 'link'} and in a subflow count`,
      hiddenFilters(called),
      async () => {
        await rig.calibrate();
        if (!called) await rig.redeploy('high-pass', { cutoffHz: 35 });
        assert.equal((await rig.ask('train')).windows, ALL);
        const { stages } = (await loadModel(rig.modelPath)).input;
        assert.deepEqual(
          stages.map(({ options }) => options.cutoffHz ?? options.kind),
          [called ? 20 : 35, 'notch', undefined],
        );
      },
    );
  }

  const playing = (example) => {
    const [simulator] = example.all('emg-simulator');
    Object.assign(simulator, {
      mode: 'protocol',
      rows: 1,
      columns: 4,
      repetitions: 1,
      gestureMs: 600,
      restMs: 600,
      autoStart: true,
    });
    example.all('mains')[0].wires = [['calibrate-window']];
  };
  await mishap(
    'a playing source that is deployed begins a new run, which a changed filter outdates',
    playing,
    async () => {
      await until(async () => (await rig.view('trainer')).collected.length > 0);
      await rig.redeploy('emg-simulator', { speed: 'full', gestures: 'one, two' });
      const gestures = async () => (await rig.view('trainer')).collected.map(({ gesture }) => gesture).sort();
      await until(async () => (await gestures()).includes('two'));
      await collects(4 * 19);
      assert.deepEqual(await gestures(), ['one', 'rest', 'two']);
      await rig.redeploy('high-pass', { cutoffHz: 35 });
      assert.match((await rig.ask('train')).error, /other filters or another window than the flow has now/);
    },
  );

  await mishap('a failed model stays out of use, across a deploy too, until it is accepted', undefined, async () => {
    await rig.calibrate();
    assert.equal((await rig.ask('train')).kind, 'trained');
    const good = rig.modelBytes();
    await rig.calibrate(muddled);
    assert.deepEqual(rig.commanded(true), []);
    assert.ok(rig.seen.decisions.some(({ reason }) => reason === 'calibrating'));

    const { kind, problems, result } = await rig.ask('train');
    assert.equal(kind, 'rejected');
    assert.match(problems[0], /Guessing gives 33.3 %.*Check that the electrodes have contact/);
    assert.deepEqual([rig.modelBytes(), rig.modelBytes('.previous')], [good, undefined]);

    await rig.deploy('full');
    const view = await rig.view('trainer');
    assert.deepEqual([view.result, view.problems], [result, problems]);
    const accepted = await rig.ask('accept');
    assert.deepEqual([accepted.kind, accepted.version, rig.modelBytes('.previous')], ['accepted', 2, good]);
    assert.match((await rig.ask('accept')).error, /No model is waiting/);
    await rig.ask('restore');
    assert.deepEqual(rig.modelBytes(), good);
    assert.match((await rig.ask('restore', { version: 7 })).error, /no version 7. It has 1, 2/);
  });

  const cancelling = (example) => {
    const func = "return msg.payload.phase === 'checking' ? { payload: 'cancel' } : null;";
    example.add({ id: 'impatient', type: 'function', func, outputs: 1, wires: [['calibrate-trainer']] });
    example.all('emg-trainer')[0].wires[1].push('impatient', 'results');
  };
  await mishap('a cancel during the check leaves the model file alone', cancelling, async () => {
    await rig.calibrate();
    await rig.post([{ to: 'trainer', payload: 'train' }]);
    await rig.waitFor(({ results }) => results.some(({ phase, kind }) => phase === 'cancelled' || kind === 'trained'));
    assert.equal(rig.modelBytes(), undefined);
    assert.match((await rig.view('trainer')).problems.join(), /check did not finish/);
  });

  const secondTrainer = (example) => {
    unchecked(example);
    example.add({
      ...example.all('emg-trainer')[0],
      id: 'second',
      name: 'second',
      model: 'connectivity',
      wires: [['results'], []],
    });
    example.all('emg-window')[0].wires[0].push('second');
  };
  await mishap('the model of another person or trainer is not replaced in silence', secondTrainer, async () => {
    await rig.calibrate({ subject: 'P1' });
    await rig.ask('train');
    await rig.calibrate({ subject: 'P2' });
    assert.match(
      (await rig.ask('train')).warnings.join(),
      /subject P2 has replaced that of subject P1. It is kept as version 1/,
    );
    await rig.nodeRed.request('myograph/nodes/second/commands', { body: { command: 'train' } });
    const { warnings } = await rig.waitFor(({ results }) => results[2]);
    assert.match(warnings.join(), /another trainer, "train lda"/);
    const { versions } = await rig.view('trainer');
    assert.deepEqual(
      versions.map(({ number, people, windows, inUse }) => [number, ...people, windows, inUse]),
      [
        [3, 'P2', ALL, true],
        [2, 'P2', ALL, false],
        [1, 'P1', ALL, false],
      ],
    );
  });

  const shortRests = (example) => {
    unchecked(example);
    example.set('emg-cue', { restMs: 200 });
  };
  await mishap('rests shorter than the window, and an electrode that was off, are named', shortRests, async () => {
    await rig.send('cue', 'start');
    for (const { gesture } of PROMPTS) await rig.make(gesture, gesture === 'rest' ? 200 : 500, { leadOff: [2] });
    const { kind, problems, warnings } = await rig.ask('train');
    assert.deepEqual([kind, rig.modelBytes()], ['rejected', undefined]);
    assert.match(problems.join(), /"rest" was in the signal, but never for as long as a window/);
    assert.match(warnings.join(), /electrode of channel 3 was off for 100 %/);
  });

  /** The classifier lies in a subflow, on a branch that does not pass the cue. */
  const besideTheCue = (example) => {
    unchecked(example);
    const [classifier] = example.all('emg-classifier');
    const [window] = example.all('emg-window');
    const ports = { in: [{ wires: [{ id: 'live-window' }] }], out: [{ wires: [{ id: classifier.id, port: 0 }] }] };
    example.flow.push({ id: 'sub', type: 'subflow', name: 'live', ...ports });
    example.add({ id: 'live', type: 'subflow:sub', wires: [classifier.wires[0]] });
    example.add({ ...window, id: 'live-window', z: 'sub', wires: [[classifier.id]] });
    Object.assign(classifier, { z: 'sub', wires: [[], []] });
    window.wires = [['calibrate-trainer']];
    example.all('mains')[0].wires[0].push('live');
  };
  await mishap(
    'a classifier in a subflow beside the cue follows deploys, calibrations and deletion',
    besideTheCue,
    async () => {
      const moves = async () => {
        rig.seen.decisions.length = 0;
        await rig.make('fist', 1000);
        await rig.waitFor(() => rig.commanded(false).includes('fist'));
      };
      await rig.calibrate();
      await rig.redeploy('emg-model');
      await rig.ask('train');
      await moves();
      await rig.calibrate();
      // The person takes a moment to let go, after the last prompt as after a stop.
      await rig.make('open', 240, { prompted: true });
      await rig.send('cue', 'start');
      await rig.make('fist', 300, { prompted: true });
      await rig.send('cue', 'stop');
      await rig.make('fist', 240, { prompted: true });
      assert.deepEqual(rig.commanded(true), []);
      await moves();

      fs.rmSync(rig.modelPath);
      await rig.waitFor(({ errors }) => /has been deleted/.test(errors.join()));
      rig.seen.decisions.length = 0;
      await rig.make('fist', 1000);
      await rig.waitFor(({ decisions }) => decisions.some(({ reason }) => reason === 'no-model'));
      assert.deepEqual(rig.commanded(false), []);
      await rig.ask('restore');
      await moves();
    },
  );

  const recording = (example) => {
    const shown = probedExample('record-train-use');
    const [[gate], [recorder]] = ['while cued', 'emg-recorder'].map(shown.all);
    for (const { z, ...node } of [gate, recorder]) example.add(node);
    example.all('emg-cue')[0].wires[0].push(gate.id);
    example.tap('emg-recorder', 'results', 'msg.payload', 1);
  };
  await mishap('the recording holds each repetition once, after a deploy and a late redo', recording, async () => {
    await rig.calibrate();
    await rig.deploy('full');
    await rig.send('cue', 'redo');
    await rig.follow(4);
    await rig.waitFor(({ results }) => results.length === 2);
    const takesIn = async ({ path: file }) =>
      runsOf(await blocksOf(file)).flatMap(([, , gesture, repetition]) => (gesture ? { gesture, repetition } : []));
    // No message says when the closed file has been amended.
    await until(async () => (await takesIn(rig.seen.results[0])).length <= PROMPTS.length / 2, 'the void takes');
    assert.deepEqual((await Promise.all(rig.seen.results.map(takesIn))).flat(), PROMPTS);
  });

  const released = (example) => {
    unchecked(example);
    example.all('emg-window')[0].wires = [['calibrate-classifier']];
    const stored = (name) => path.join(releasedFolder, '0.1.0', name);
    fs.cpSync(stored('collected.windows'), path.join(rig.folder, 'state/calibrate-trainer.windows'));
    fs.cpSync(stored('svm.safetensors'), path.join(rig.folder, example.all('emg-model')[0].path));
  };
  await mishap('the windows and the model that release 0.1.0 left are trained on and kept', released, async () => {
    const old = rig.modelBytes();
    await collects(18);
    const { kind, windows, version } = await rig.ask('train');
    assert.deepEqual([kind, windows, version], ['trained', 18, 2]);
    await rig.ask('restore', { version: 1 });
    assert.deepEqual(rig.modelBytes(), old);
  });
});
