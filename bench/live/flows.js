// The papers' example flows, set to the papers' sizes and fitted with taps for bench/stream.js.
const { examples } = require('../../test/support/examples');
const { probedExample } = require('../../test/support/probe');

const GRID = { rows: 16, columns: 8, sampleRate: 2048 };
const SIGNALS = {
  'emg-gnn': GRID,
  'stgcn-gr': GRID,
  'cnn-mstgcn': { ...GRID, sampleRate: 1000 },
  'pcs-emgnet': { rows: 1, columns: 12, sampleRate: 2000 },
  connectivity: GRID,
};
/** What a tab logs when its model is trained, checked, reported on and saved. */
const TRAINED = '[debug:training result]';

const shortTraining = (name) => ({ ...SIGNALS[name], gestures: 'fist, open', repetitions: 2 });

/** An example that trains briefly and goes live. */
function liveExample(name) {
  const example = probedExample(name);
  const { stepMs } = example.all('emg-window')[0];
  example.set('emg-simulator', shortTraining(name));
  example.set('live signal', { blockMs: stepMs, repetitions: 1000 });
  example.set('emg-trainer', { epochs: 1, check: false });
  return { ...withLatencyTap(example), stepMs };
}

/** The `calibrate` example as it is shipped, but on the grid. It calibrates itself, and then goes through its gestures. */
function calibrateExample() {
  const example = probedExample('calibrate');
  const [[cue], [trainer], [simulator]] = ['emg-cue', 'emg-trainer', 'emg-simulator'].map(example.all);
  example.set('emg-simulator', GRID);
  example.set('emg-trainer', { onEnd: 'train' });
  const start = { props: [{ p: 'payload' }], payload: 'start', payloadType: 'str', once: true, onceDelay: 2 };
  example.add({ id: 'start', type: 'inject', ...start, wires: [[cue.id]] });
  const prompts = simulator.gestures.split(', ').flatMap((gesture) => [gesture, gesture, 'rest']);
  const func = `let turn = 0; setInterval(() => node.send({ payload: ${JSON.stringify(prompts)}[turn++ % ${prompts.length}] }), 1000);`;
  example.add({ id: 'person', type: 'function', outputs: 1, func, wires: [[simulator.id]] });
  trainer.wires[0].push('person');
  example.add({ id: 'trained', type: 'debug', name: 'training result', active: true, console: true });
  trainer.wires[0].push('trained');
  return { ...example, stepMs: example.all('emg-window')[0].stepMs };
}

/** The tap `decisions` gets [latency, dropped so far, safe]. */
function withLatencyTap(example) {
  example.set('emg-decision', { changesOnly: false });
  example.set('debug', { active: false, tostatus: false });

  // A decision has no time stamp, so the prediction's rides along in the message.
  const [classifier] = example.all('emg-classifier');
  const rules = ['receivedAt', 'dropped'].map((p) => ({ t: 'set', p, pt: 'msg', to: `payload.${p}`, tot: 'msg' }));
  example.add({ id: 'stamp', type: 'change', rules, wires: [classifier.wires[0]] });
  classifier.wires[0] = ['stamp'];
  const latency = 'perf.performance.timeOrigin + perf.performance.now() - msg.receivedAt';
  example.tap('emg-decision', 'decisions', `[${latency}, msg.dropped, msg.payload.safe]`);
  return example;
}

/** Puts a board in the live simulator's place. It states no layout, so the graph nodes do. */
function useBoard(example, board) {
  const [simulator] = example.all('live signal');
  example.flow.splice(example.flow.indexOf(simulator), 1);
  example.add({ id: simulator.id, wires: simulator.wires, type: 'emg-ads1198', autoStart: false, ...board });
  example.set('emg-graph', { kind: 'grid', rows: GRID.rows, columns: GRID.columns });
}

/** A second tab with an example's training branch, which starts at a click on `trigger`, and never goes live. */
function trainingTab({ name, epochs, signal }, prefix) {
  const renamed = (id) => id && `${prefix}-${id}`;
  const flow = examples
    .find((example) => example.name === name)
    .flow.map((node) => ({
      ...node,
      ...{ id: renamed(node.id), z: renamed(node.z), g: renamed(node.g), modelFile: renamed(node.modelFile) },
      ...{ links: node.links?.map(renamed), nodes: node.nodes?.map(renamed) },
      ...(node.type === 'inject' && { once: false }),
      ...(node.type === 'emg-simulator' && { ...shortTraining(name), ...signal }),
      ...(node.type === 'emg-trainer' && { epochs, patience: 0 }),
      ...(node.name === 'training result' && { console: true }),
      wires: node.name === 'go live' ? [] : node.wires?.map((ids) => ids.map(renamed)),
    }));
  return { flow, trigger: flow.find((node) => node.name === 'train').id };
}

module.exports = { GRID, SIGNALS, TRAINED, calibrateExample, liveExample, trainingTab, useBoard, withLatencyTap };
