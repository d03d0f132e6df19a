// Drives the `calibrate` flow with seeded random use, beside a model of what its calibration should hold.
// MYOGRAPH_SEEDS=2,3,4 tries other sequences.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { loadModel } = require('../../../dist/src');
const { Random } = require('../../../dist/src/base/random');
const { until } = require('../../support/until');
const { CHANNELS, markOf, PROMPTS, Rig, TAKE_MS, TRANSITION_MS, WINDOWS_A_TAKE } = require('./rig');

const HALF_MS = (TAKE_MS - TRANSITION_MS) / 2;
const WINDOWS_A_HALF = 3;
const MARKS = 24;
const NODES = ['emg-trainer', 'emg-cue', 'high-pass', 'emg-window', 'emg-classifier', 'emg-model'];
/** How often each comes in a sequence, in random order. */
const ACTIONS = {
  take: 26,
  halfTake: 5,
  start: 2,
  pause: 3,
  resume: 3,
  redo: 3,
  stop: 1,
  loseSource: 3,
  partialDeploy: 6,
  fullDeploy: 2,
  restart: 1,
  cancel: 1,
  train: 3,
  move: 4,
};

class Use {
  state = 'idle';
  /** The finished takes of the cue's calibration, and of the one that the trainer should hold. */
  takes = [];
  collected = [];
  /** What comes back if the cue's calibration is given up before it has every gesture. */
  replaced = [];
  /** The take of which half has been made. */
  half;
  marks = 0;
  trainings = 0;
  good;

  constructor(rig, random) {
    Object.assign(this, { rig, random });
  }

  get underWay() {
    return this.state === 'running' || this.state === 'paused';
  }

  async start() {
    this.givenUp();
    Object.assign(this, { state: 'running', takes: [], half: undefined });
    await this.rig.send('cue', 'start');
  }

  async pause() {
    this.paused();
    await this.rig.send('cue', 'pause');
  }

  async resume() {
    if (this.state === 'paused') this.state = 'running';
    await this.rig.send('cue', 'resume');
  }

  async redo() {
    if (this.state === 'idle') return;
    const { repetition } = PROMPTS[Math.min(this.takes.length, PROMPTS.length - 1)];
    this.takes.length = PROMPTS.findIndex((prompt) => prompt.repetition === repetition);
    Object.assign(this, { state: 'running', half: undefined });
    await this.rig.send('cue', 'redo');
  }

  async stop() {
    this.givenUp();
    if (this.underWay) this.state = 'idle';
    await this.rig.send('cue', 'stop');
  }

  async loseSource() {
    this.paused();
    await this.rig.loseSource(
      this.random.between(0, 1) < 0.5 ? undefined : { kind: 'notice', event: 'interrupted', reason: 'Unplugged.' },
    );
  }

  async partialDeploy() {
    const [type] = this.random.shuffled(NODES);
    if (type === 'emg-cue') this.cueMadeAnew();
    await this.rig.redeploy(type, type === 'high-pass' ? { cutoffHz: Math.round(this.random.between(15, 30)) } : {});
  }

  async fullDeploy() {
    this.cueMadeAnew();
    await this.rig.deploy('full');
  }

  async restart() {
    this.cueMadeAnew();
    await this.rig.restart();
  }

  /** The person does something, whether or not they are being prompted. */
  async move() {
    if (this.state !== 'running') await this.rig.make('fist', 400, { prompted: this.underWay });
  }

  async halfTake() {
    if (this.state !== 'running' || this.half) return;
    this.half = { mark: 1 + (this.marks++ % MARKS), windows: WINDOWS_A_TAKE, leftMs: HALF_MS };
    await this.rig.make(PROMPTS[this.takes.length].gesture, TRANSITION_MS + HALF_MS, {
      mark: this.half.mark,
      prompted: true,
    });
  }

  async take() {
    if (this.state === 'paused') await this.resume();
    if (this.state === 'done') return this.move();
    if (this.state === 'idle') await this.start();
    const prompt = PROMPTS[this.takes.length];
    const { mark, windows, leftMs } = this.half ?? {
      mark: 1 + (this.marks++ % MARKS),
      windows: WINDOWS_A_TAKE,
      leftMs: TAKE_MS,
    };
    this.half = undefined;
    this.takes.push({ ...prompt, mark, windows });
    if (this.collected !== this.takes) this.replaced = this.collected;
    this.collected = this.takes;
    if (this.takes.length === PROMPTS.length) this.state = 'done';
    await this.rig.make(prompt.gesture, leftMs, { mark, prompted: true });
  }

  async train() {
    const answer = await this.rig.ask('train');
    const gestures = new Set(this.collected.map(({ gesture }) => gesture)).size;
    if (gestures < 2) return assert.match(answer.error, /no labelled windows|at least two gestures/);
    assert.equal(
      answer.windows,
      this.collected.reduce((sum, { windows }) => sum + windows, 0),
      answer.error,
    );
    if (gestures < 3) assert.equal(answer.kind, 'rejected');
    if (answer.kind === 'trained') await this.trained();
  }

  async cancel() {
    const { rig } = this;
    const before = rig.seen.results.length;
    await rig.post([{ to: 'trainer', payload: 'train' }]);
    await rig.send('trainer', 'cancel');
    await until(async () => !(await rig.view('trainer')).work, 'the cancel');
    await rig.settle();
    if (rig.seen.results[before]?.kind === 'trained') await this.trained();
  }

  /** A model keeps the signal that it was trained on, and each take has its mark in it. */
  async trained() {
    this.good = this.rig.modelBytes();
    this.trainings++;
    const { stretches, values } = (await loadModel(this.rig.modelPath)).kept.calibration;
    const found = [];
    let at = 0;
    for (const { gesture, repetition, samples } of stretches) {
      const mark = markOf(values.subarray(at * CHANNELS, (at + samples) * CHANNELS));
      if (found.at(-1)?.mark !== mark) found.push({ gesture, repetition, mark, windows: 0 });
      found.at(-1).windows += (samples - 125) / 25;
      at += samples;
    }
    assert.deepEqual(found, this.collected);
  }

  givenUp() {
    if (this.underWay && this.collected === this.takes && this.takes.length < PROMPTS.length / 2) {
      this.collected = this.replaced;
    }
  }

  paused() {
    if (this.state !== 'running') return;
    this.state = 'paused';
    if (this.half) Object.assign(this.half, { windows: 2 * WINDOWS_A_HALF, leftMs: TRANSITION_MS + HALF_MS });
  }

  cueMadeAnew() {
    this.paused();
    this.half = undefined;
  }

  async check() {
    const { rig } = this;
    assert.equal((await rig.view('cue')).state, this.state);
    assert.deepEqual(rig.commanded(true), [], 'a gesture went out while calibrating');
    assert.ok(
      this.good ? this.good.equals(rig.modelBytes()) : !fs.existsSync(rig.modelPath),
      'the last good model is lost',
    );
  }
}

for (const seed of (process.env.MYOGRAPH_SEEDS ?? '1').split(',').map(Number)) {
  test(`random use ${seed}: each take is trained on once, no device moves, and the good model stays`, async (t) => {
    const random = new Random(seed);
    const rig = await Rig.start(t);
    const use = new Use(rig, random);
    const done = [];
    const act = async (action) => {
      done.push(action);
      await use[action]();
      await use.check();
    };
    const finish = async () => {
      while (use.state !== 'done') await act('take');
      await act('train');
    };
    try {
      await finish();
      const actions = Object.entries(ACTIONS).flatMap(([action, times]) => Array(times).fill(action));
      for (const action of random.shuffled(actions)) await act(action);
      await finish();
      rig.seen.decisions.length = 0;
      await rig.make('fist', 1000, { mark: use.collected[1].mark });
      await rig.waitFor(() => rig.commanded(false).includes('fist'));
    } catch (error) {
      t.diagnostic(done.join(' '));
      throw error;
    }
    assert.ok(use.trainings >= 2);
    assert.doesNotMatch(rig.nodeRed.log(), /\[error\]|Uncaught/);
  });
}
