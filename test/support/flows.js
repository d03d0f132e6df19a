// Runs small flows of our nodes in node-red-node-test-helper.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const helper = require('node-red-node-test-helper');
const { takeLastWords } = require('../../dist/nodes/decision/last-words');
const { noteCommand } = require('../../dist/nodes/shared/stillness');
const { until } = require('./until');

helper.init(require.resolve('node-red'));

/** It listens from its creation, as nodes may send before the deploy is over. */
const sinkNode = (received) => (RED) =>
  RED.nodes.registerType('sink', function Sink(config) {
    RED.nodes.createNode(this, config);
    this.on('input', (msg) => received[config.id].push(msg));
  });

/** The next flow stands for a new Node-RED, not for a deploy. */
function forgetMovement(id) {
  takeLastWords(id);
  noteCommand(id, false);
}

/**
 * Deploys nodes, until the test ends or `stop` is called. A wire to an id that no node has leads to a sink:
 * `received[id]` lists its messages. `received.errors` lists what a catch node got.
 */
async function startFlow(t, nodes, { folder, credentials } = {}) {
  const dataFolder = folder ?? fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const ids = new Set(nodes.map(({ id }) => id));
  const sinks = [...new Set(['errors', ...nodes.flatMap(({ wires = [] }) => wires.flat())])].filter(
    (id) => !ids.has(id),
  );
  const flow = [
    ...nodes,
    { id: 'catcher', type: 'catch', wires: [['errors']] },
    ...sinks.map((id) => ({ id, type: 'sink' })),
  ].map((node) => (node.type === 'emg-model' ? node : { z: 'tab', x: 0, y: 0, ...node }));
  const ours = [...new Set(nodes.map(({ type }) => type))].filter((type) => type.startsWith('emg-'));
  const modules = ours.map((type) => require(`../../dist/nodes/${type.slice(4)}/node`));
  helper.settings({ myographDataDir: dataFolder });
  const catchNode = require('@node-red/nodes/core/common/25-catch');
  const received = Object.fromEntries(sinks.map((id) => [id, []]));
  await helper.load([catchNode, sinkNode(received), ...modules], [{ id: 'tab', type: 'tab' }, ...flow], credentials);

  let stopping;
  const stop = () => {
    stopping ??= helper.unload().then(() => ids.forEach(forgetMovement));
    return stopping;
  };
  t.after(async () => {
    await stop();
    if (!folder) fs.rmSync(dataFolder, { recursive: true, force: true, maxRetries: 3 });
  });
  return {
    folder: dataFolder,
    received,
    stop,
    node: (id) => helper.getNode(id),
    send: (id, payload, properties = {}) => helper.getNode(id).receive({ ...properties, payload }),
    payloads: (id) => received[id].map(({ payload }) => payload),
    errors: () => received.errors.map(({ error }) => error.message),
  };
}

module.exports = { startFlow, until };
