// Real Node-RED under redeploys, model swaps, changes of person and adaptations, watched by the wearer's screen.
// Usage: node bench/soak.js [MINUTES]. It ends with PASS, or with FAIL and exit code 1. Linux only.
const { spawn } = require('node:child_process');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { LOST_MS } = require('../dist/nodes/screen/state');
const { loadModel, saveModel } = require('../dist/src');
const { startCable } = require('../test/devices/cable');
const { commandFile } = require('../test/support/cli');
const { startNodeRed } = require('../test/support/node-red');
const { gather, probedExample } = require('../test/support/probe');
const { Tablet } = require('./soak/tablet');
const { levelOf, usageOf } = require('./soak/usage');

const ROUND_MS = 18_000;
/** In each cycle of rounds, one swaps a model and one adapts. The number is odd, so that the two people take turns. */
const [CYCLE, SWAP_AT, ADAPT_AT] = [5, 0, 2];
const MAX_GROWTH = 1.1;

/** 128 channels through EMG-GNN, beside a serial board. */
function networkTab(port) {
  const example = probedExample('emg-gnn');
  example.set('emg-simulator', { rows: 16, columns: 8, sampleRate: 2048, gestures: 'fist, open' });
  example.set('training signal', { repetitions: 1 });
  example.set('emg-trainer', { epochs: 1, check: false });
  example.set('debug', { active: false, tostatus: false });
  example.tap('emg-classifier', 'predictions', 'msg.payload.gesture');
  example.add({ id: 'board', type: 'emg-ads1198', port, protocol: 'raw', channels: 8, rateHz: 500 });
  example.all('emg-ads1198')[0].wires = [[]];
  example.tap('emg-ads1198', 'blocks', '1');
  return example;
}

/** The default model with its guards, for a person who is quick enough to adapt within a round. */
function wearerTab() {
  const example = probedExample('wearer');
  example.set('emg-simulator', { gestureMs: 1400, restMs: 600 });
  example.set('emg-trainer', { recentreMs: 9000 });
  example.tap('emg-decision', 'decisions', 'msg.payload.reason ?? msg.payload.gesture');
  return example;
}

/** Its gestures carry a mark, so that a prediction shows which file it came from. */
function marked(model, mark) {
  const { calibration } = model.kept;
  const stretches = calibration.stretches.map((stretch) => ({ ...stretch, gesture: `${stretch.gesture} ${mark}` }));
  return {
    ...model,
    gestures: model.gestures.map((gesture) => `${gesture} ${mark}`),
    kept: { ...model.kept, calibration: { ...calibration, stretches } },
  };
}

class Soak {
  errors = new Set();
  counts = { redeploys: 0, swaps: 0, switches: 0, adaptations: 0 };
  people = [];

  async start(scope) {
    const cable = await startCable(scope);
    const board = spawn(
      process.execPath,
      [commandFile, 'emulate', '--port', cable.boardPort, '--protocol', 'raw', '--channels', '8', '--rate', '500'],
      { stdio: 'ignore' },
    );
    scope.after(() => board.kill());
    [this.network, this.wearer] = [networkTab(cable.port), wearerTab()];
    // Both tabs come with the probe. One will do, but each needs its own catch node.
    const [probe, ownCatch] = [new Set(this.network.flow.map(({ id }) => id)), this.wearer.all('catch')[0]];
    ownCatch.id = 'wearer-catch';
    this.flow = [...this.network.flow, ...this.wearer.flow.filter(({ id }) => !probe.has(id))];
    this.nodeRed = await startNodeRed(scope, { flow: this.flow });
    await this.until(({ predictions }) => predictions);
    this.model = await loadModel(path.join(this.nodeRed.folder, this.network.all('emg-model')[0].path));
    this.network.set('inject', { once: false });
    this.network.set('live signal', { autoStart: true });
    this.tablet = new Tablet(this.nodeRed);
    scope.after(() => this.tablet.disconnect());
    await this.tablet.connect();
    for (const subject of [1, 2]) await this.enrol(subject);
    // Until now, classifiers have rightly complained that they have no model.
    await this.until(() => true);
    this.errors.clear();
    this.logFrom = this.nodeRed.log().length;
  }

  async until(done) {
    for (const error of (await gather(this.nodeRed, done, 60_000)).errors) this.errors.add(error);
  }

  async enrol(subject) {
    const person = { ...(await this.tablet.call('people', { name: `P0${subject}` })), subject, turnDegrees: 0 };
    this.people.push(person);
    await this.giveNetwork(person, person.name);
    await this.deployFor(person);
    await this.tablet.call('people/chosen', { id: person.id });
    await this.tablet.send('cue', 'start');
    await this.tablet.see('a calibration', ({ views }) => views.cue.state === 'done');
    await this.tablet.see('its model', ({ views }) => views.trainer.adapting && !views.trainer.work);
  }

  async giveNetwork(person, mark) {
    const file = path.join(this.nodeRed.folder, 'people', person.id, this.network.all('emg-model')[0].path);
    await saveModel(file, marked(this.model, mark));
    person.mark = mark;
  }

  seeNetworkOf({ mark }) {
    return this.until(({ predictions }) => predictions?.at(-1).endsWith(` ${mark}`));
  }

  async deployFor({ subject, turnDegrees }) {
    this.wearer.set('emg-simulator', { subject, turnDegrees });
    await this.nodeRed.deploy(this.flow);
    await this.until(({ predictions, blocks }) => predictions?.length > 20 && blocks);
  }

  async switchTo(person) {
    await this.until(() => true);
    await this.tablet.call('people/chosen', { id: person.id });
    await this.until(({ decisions }) => decisions?.includes('switching'));
    await this.seeNetworkOf(person);
    // After a calibration's last prompt, the simulated person goes through the gestures unprompted.
    const props = [{ p: 'payload', v: '{"kind":"prompt","state":"done"}', vt: 'json' }];
    await this.nodeRed.request('inject/wearer-turn', { body: { __user_inject_props__: props } });
    this.counts.switches++;
  }

  async adapt() {
    await this.tablet.send('trainer', 'adapt');
    await this.tablet.see('the listening', ({ views }) => views.trainer.adapting?.state === 'listening');
    const isOver = ({ views }) => ['done', 'refused'].includes(views.trainer.adapting?.state);
    const { text } = (await this.tablet.see('an adaptation', isOver)).views.trainer.adapting;
    if (text.includes('turned by one electrode')) this.counts.adaptations++;
    else this.errors.add(`Adapting missed the turn: ${text}`);
  }

  async round(number) {
    const [person, place] = [this.people[(number + 1) % 2], number % CYCLE];
    if (place === ADAPT_AT) person.turnDegrees = 45 - person.turnDegrees;
    await this.deployFor(person);
    this.counts.redeploys++;
    await this.switchTo(person);
    if (place === ADAPT_AT) await this.adapt();
    else await this.tablet.connect();
    if (place === SWAP_AT) {
      await this.giveNetwork(person, `${person.name} ${number}`);
      await this.seeNetworkOf(person);
      this.counts.swaps++;
    }
    await this.tablet.see(
      `a gesture of ${person.name}`,
      ({ views: { decision } }) => !decision.safeReason && decision.gesture !== 'rest',
    );
  }
}

/** Compares the second tenth of the readings with the last. Returns what failed. */
function judge(readings, { errors, counts, tablet, nodeRed, logFrom }) {
  const tenth = Math.ceil(readings.length / 10);
  const [warm, end] = [levelOf(readings.slice(tenth, 2 * tenth)), levelOf(readings.slice(-tenth))];
  const { connections, answers, longestWaitMs, faults } = tablet;
  console.table({ 'after warm-up': warm, 'at the end': end });
  console.log({
    ...counts,
    memoryRatio: Number((end.memoryMb / warm.memoryMb).toFixed(3)),
    highestMemoryMb: Math.max(...readings.map(({ memoryMb }) => memoryMb)),
    screen: { connections, answers, longestWaitMs: Math.round(longestWaitMs) },
  });
  return [
    ...(end.memoryMb > MAX_GROWTH * warm.memoryMb ? ['Memory grew by more than a tenth.'] : []),
    ...['threads', 'files', 'ports'].filter((name) => end[name] > warm[name]).map((name) => `More ${name} are open.`),
    ...(longestWaitMs > LOST_MS ? ['The screen waited so long that it would have said the gateway is lost.'] : []),
    ...errors,
    ...faults,
    ...new Set(
      nodeRed
        .log()
        .slice(logFrom)
        .match(/\[error\].*/g),
    ),
  ];
}

async function run(scope, minutes) {
  const rounds = Math.round((minutes * 60_000) / ROUND_MS);
  if (!(rounds >= CYCLE)) return ['Give at least 1.5 minutes: node bench/soak.js [MINUTES]'];
  const soak = new Soak();
  await soak.start(scope);
  const readings = [];
  const startMs = Date.now();
  for (let round = 1; round <= rounds; round++) {
    await soak.round(round);
    await soak.until(() => Date.now() >= startMs + round * ROUND_MS - 500);
    await sleep(500);
    readings.push(usageOf(soak.nodeRed.pid));
    console.error(`${round}/${rounds}`, JSON.stringify(readings.at(-1)));
  }
  console.log(`${((Date.now() - startMs) / 60_000).toFixed(1)} minutes`);
  return judge(readings, soak);
}

async function main() {
  const cleanUps = [];
  const scope = { after: (cleanUp) => cleanUps.unshift(cleanUp) };
  const failures = await run(scope, Number(process.argv[2] ?? 30)).catch((error) => [error.message]);
  console.log(failures.length === 0 ? 'PASS' : ['FAIL', ...failures].join('\n  '));
  process.exitCode = failures.length === 0 ? 0 : 1;
  for (const cleanUp of cleanUps) await cleanUp();
}

main();
