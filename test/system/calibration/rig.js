// The `calibrate` example in real Node-RED, with the test as both the amplifier and the person.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { Random } = require('../../../dist/src/base/random');
const { temporaryFolder } = require('../../support/files');
const { startNodeRed } = require('../../support/node-red');
const { probedExample, readProbe } = require('../../support/probe');
const { until } = require('../../support/until');

const PROMPTS = [1, 2].flatMap((repetition) =>
  ['rest', 'fist', 'rest', 'open'].map((gesture) => ({ gesture, repetition })),
);
const [TAKE_MS, TRANSITION_MS] = [500, 100];
/** Of 150 ms every 25 ms, in the labelled part of a take. */
const WINDOWS_A_TAKE = 11;
/** The last channel carries a tone that the filters pass, with this amplitude times the take's mark. */
const [MARK_HZ, MARK_UV] = [250, 5];
const CHANNELS = 4;
const TARGETS = ['highpass', 'cue', 'trainer'];

const REMOTE = `
  for (const { to, ...sent } of msg.payload) {
    if (sent.payload.data) sent.payload.data = Buffer.from(sent.payload.data, 'base64');
    node.send([null, ...${JSON.stringify(TARGETS)}.map((target) => (target === to ? sent : null))]);
  }
  return [{ ...msg, payload: {} }];`;

function remoteControlledExample() {
  const example = probedExample('calibrate');
  example.set('emg-simulator', { autoStart: false });
  example.set('emg-cue', {
    gestures: 'fist, open',
    repetitions: 2,
    holdMs: TAKE_MS,
    restMs: TAKE_MS,
    transitionMs: TRANSITION_MS,
  });
  example.set('emg-window', { lengthMs: 150, stepMs: 25 });
  example.set('emg-decision', { changesOnly: false });
  example.add({ id: 'remote-in', type: 'http in', url: '/remote', method: 'post', wires: [['remote']] });
  const wires = [['remote-out'], ...TARGETS.map((target) => [`calibrate-${target}`])];
  example.add({ id: 'remote', type: 'function', func: REMOTE, outputs: wires.length, wires });
  example.add({ id: 'remote-out', type: 'http response' });
  example.tap('emg-trainer', 'results');
  example.tap('emg-classifier', 'passed', 'msg.payload.number');
  example.tap('emg-decision', 'decisions', '{ ...msg.payload, prompted: msg.prompted }');
  return example;
}

/** Which take a stretch of filtered signal is from. */
function markOf(values) {
  const tone = values.filter((_, index) => index % CHANNELS === CHANNELS - 1);
  return Math.round(Math.sqrt((2 * tone.reduce((sum, value) => sum + value ** 2, 0)) / tone.length) / MARK_UV);
}

class Rig {
  seen = { results: [], passed: [], decisions: [], errors: [] };
  random = new Random(1);
  streams = 1;
  nextSample = 0;
  barriers = 0;

  static async start(t) {
    const rig = new Rig();
    t.after(() => rig.nodeRed?.stop());
    rig.folder = temporaryFolder(t);
    rig.example = remoteControlledExample();
    await rig.restart();
    return rig;
  }

  get modelPath() {
    return path.join(this.folder, this.example.all('emg-model')[0].path);
  }

  modelBytes(suffix = '') {
    return fs.existsSync(this.modelPath + suffix) ? fs.readFileSync(this.modelPath + suffix) : undefined;
  }

  async restart() {
    await this.nodeRed?.stop();
    this.nodeRed = await startNodeRed(null, { flow: this.example.flow, settings: { myographDataDir: this.folder } });
    await this.settle();
  }

  /** `type` is "full", or "nodes" for the changed nodes alone. */
  async deploy(type) {
    await this.nodeRed.redeploy(this.example.flow, type);
    await this.settle();
  }

  /** Makes a node anew, and no other. */
  redeploy(type, options = {}) {
    this.example.set(type, { info: `deploy ${this.barriers}`, ...options });
    return this.deploy('nodes');
  }

  /** The flow as it was at first but for `change`, with a model file and a cue that have no past. */
  async afresh(change = () => undefined) {
    await this.nodeRed.redeploy([], 'full');
    this.example = remoteControlledExample();
    this.example.set('emg-model', { path: `models/${this.barriers}.safetensors` });
    fs.rmSync(path.join(this.folder, 'state'), { recursive: true, force: true });
    change(this.example);
    await this.deploy('full');
    for (const list of Object.values(this.seen)) list.length = 0;
  }

  async post(messages) {
    assert.equal((await this.nodeRed.request('remote', { body: messages })).status, 200);
  }

  async waitFor(done) {
    const read = async () => {
      for (const [id, values] of Object.entries((await readProbe(this.nodeRed)).taps)) this.seen[id].push(...values);
      return done(this.seen);
    };
    return until(read, `${done}`).catch((error) => assert.fail(`${error.message}\n${this.nodeRed.log()}`));
  }

  /** Resolves when all that was sent has passed the classifier, and its decisions have been seen. */
  async settle() {
    const number = ++this.barriers;
    await this.post([{ to: 'highpass', payload: { kind: 'notice', event: 'barrier', number } }]);
    await this.waitFor(({ passed }) => passed.includes(number));
    // The last decision has one more wire to go than the barrier, and so may have missed that reading.
    await this.waitFor(() => true);
    this.seen.passed.length = 0;
  }

  async send(to, payload, properties) {
    await this.post([{ to, payload, ...properties }]);
    await this.settle();
  }

  /** `prompted` comes back with the decisions on this signal. */
  async make(gesture, durationMs, { mark = 1, prompted = false, ...fields } = {}) {
    const loud = ['fist', 'open'].indexOf(gesture);
    const values = Float32Array.from({ length: durationMs * CHANNELS }, (_, index) => {
      const [sample, channel] = [this.nextSample + Math.floor(index / CHANNELS), index % CHANNELS];
      if (channel < CHANNELS - 1) return (channel === loud ? 400 : 20) * this.random.normal();
      return mark * MARK_UV * Math.sin((2 * Math.PI * MARK_HZ * sample) / 1000) + 0.3 * this.random.normal();
    });
    const shape = { channels: CHANNELS, samples: durationMs, sampleRate: 1000, unit: 'uV', stages: [], replay: true };
    const place = { stream: `arm ${this.streams}`, firstSample: this.nextSample };
    this.nextSample += durationMs;
    const data = Buffer.from(values.buffer).toString('base64');
    await this.send('highpass', { kind: 'block', data, ...shape, ...place, ...fields }, { prompted });
  }

  /** Follows the prompts from one index up to another. `made` may give another gesture than the one asked for. */
  async follow(from = 0, to = PROMPTS.length, { made = ({ gesture }) => gesture, ...fields } = {}) {
    for (const prompt of PROMPTS.slice(from, to)) await this.make(made(prompt), TAKE_MS, { prompted: true, ...fields });
  }

  async calibrate(fields) {
    await this.send('cue', 'start');
    await this.follow(0, PROMPTS.length, fields);
  }

  loseSource(payload = { kind: 'end', aborted: true }) {
    [this.streams, this.nextSample] = [this.streams + 1, 0];
    return this.send('highpass', payload);
  }

  async view(name) {
    const id = `calibrate-${name}`;
    return (await (await this.nodeRed.request(`myograph/nodes?show=${id}`)).json()).views[id];
  }

  /** Resolves with the trainer's answer to a command, or with `{ error }`. */
  async ask(command, properties) {
    const { results, errors } = this.seen;
    const refusal = () => errors.slice(errorsBefore).find((text) => !/There is no model at/.test(text));
    const [resultsBefore, errorsBefore] = [results.length, errors.length];
    await this.post([{ to: 'trainer', payload: command, ...properties }]);
    await this.waitFor(() => results.length > resultsBefore || refusal());
    return results[resultsBefore] ?? { error: refusal() };
  }

  /** The gestures that went to the device on signal that was, or was not, prompted. */
  commanded(prompted) {
    return this.seen.decisions
      .filter((decision) => !decision.safe && decision.prompted === prompted)
      .map(({ gesture }) => gesture);
  }
}

module.exports = { Rig, PROMPTS, TAKE_MS, TRANSITION_MS, WINDOWS_A_TAKE, CHANNELS, markOf };
