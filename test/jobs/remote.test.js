const assert = require('node:assert/strict');
const { test } = require('node:test');
const Redis = require('ioredis');
const { LocalRunner } = require('../../dist/src/jobs/local-runner');
const { RemoteRunner } = require('../../dist/src/jobs/remote/remote-runner');
const { evaluate } = require('../../dist/src/tasks/evaluate');
const { labelledBlocks, labelledDataset, WINDOW } = require('../support/datasets');
const { startFlow, until } = require('../support/flows');
const { needsRedis, startRedis } = require('../support/redis');

const network = { model: 'emg-gnn', width: 8, depth: 2, epochs: 4 };
const withGraph = [WINDOW, { type: 'graph' }];
const started = (worker) => worker.log().match(/Started/g)?.length ?? 0;

function clientOf(t, { url, password }) {
  const client = new Redis(url, { password }).on('error', () => undefined);
  t.after(() => client.disconnect());
  return client;
}

/** Everything in the folds but how long they took. */
const timeless = ({ folds }) =>
  folds.map(({ trainSeconds, predictMs, history, ...rest }) => ({ ...rest, losses: history.map(({ loss }) => loss) }));

test('workers give the folds of a local run, though one is killed and Redis restarts', needsRedis, async (t) => {
  const redis = await startRedis(t);
  const [first, second] = await Promise.all([redis.startWorker(), redis.startWorker()]);
  const data = await labelledDataset({ subjects: ['a', 'b'] }, withGraph);
  const plan = { name: 'net', recipe: { options: network }, data, test: 'repetitions' };
  const local = timeless(await evaluate(plan, new LocalRunner({ threads: 2 })));
  const remote = () => evaluate(plan, new RemoteRunner({ ...redis, threads: 2 })).then(timeless);
  assert.equal(local.length, 6);

  const restarted = remote();
  await until(() => /Finished/.test(first.log() + second.log()));
  await redis.restart();
  assert.deepEqual(await restarted, local);
  assert.ok(started(first) > 0 && started(second) > 0);

  const before = started(first);
  const orphaned = remote();
  await until(() => started(first) > before);
  await first.kill();
  assert.deepEqual(await orphaned, local);
});

test(
  'a trainer node trains on a worker, cancels it, and keeps classifying when Redis is gone',
  needsRedis,
  async (t) => {
    const redis = await startRedis(t);
    const worker = await redis.startWorker();
    const trainer = { type: 'emg-trainer', ...network, modelFile: 'model', redisUrl: redis.url, check: false };
    const credentials = { trainer: { redisPassword: redis.password }, endless: { redisPassword: redis.password } };
    const nodes = [
      { id: 'model', type: 'emg-model' },
      { id: 'window', type: 'emg-window', ...WINDOW.options, wires: [['graph']] },
      { id: 'graph', type: 'emg-graph', wires: [['trainer', 'endless', 'intruder', 'windows']] },
      { id: 'trainer', ...trainer, wires: [['results'], ['progress']] },
      { id: 'endless', ...trainer, onEnd: 'wait', epochs: 10000, patience: 10000, wires: [[], ['endless progress']] },
      { id: 'intruder', ...trainer },
      { id: 'classifier', type: 'emg-classifier', modelFile: 'model', wires: [['predictions']] },
    ];
    const flow = await startFlow(t, nodes, { credentials });
    for (const payload of [...labelledBlocks(), { kind: 'end' }]) flow.send('window', payload);
    await until(() => flow.received.results.length === 1);
    assert.deepEqual(
      flow.payloads('progress').flatMap(({ epoch }) => epoch?.epoch ?? []),
      [1, 2, 3, 4],
    );
    assert.match(flow.errors().join(), /Check the password/);

    flow.send('endless', 'train');
    await until(() => flow.payloads('endless progress').some(({ epoch }) => epoch));
    flow.send('endless', 'cancel');
    await until(() => /Gave up/.test(worker.log()));

    await redis.stop();
    flow.send('trainer', 'train');
    await until(() => /Cannot use Redis at redis:\/\/127.0.0.1:\d+ \(connect ECONNREFUSED/.test(flow.errors().join()));
    flow.send('classifier', flow.payloads('windows')[0]);
    await until(() => flow.received.predictions.length === 1);
  },
);

test('Redis that stays away ends the job with a clear error', needsRedis, async (t) => {
  const redis = await startRedis(t);
  const worker = await redis.startWorker();
  const input = {
    data: await labelledDataset({}, withGraph),
    recipe: { options: { ...network, epochs: 10000, patience: 10000 } },
  };
  const running = new RemoteRunner({ ...redis, patienceMs: 2000 }).run('train', input);
  await until(() => started(worker));
  await redis.stop();
  await assert.rejects(running, /Cannot use Redis.*connection was lost/);
});

test('a frozen Redis is noted, is waited for, and in the end gives an error', needsRedis, async (t) => {
  const redis = await startRedis(t);
  const worker = await redis.startWorker();
  const data = await labelledDataset({}, withGraph);
  const input = { data, recipe: { options: { ...network, epochs: 10000, patience: 10000 } } };
  const [warnings, updates, cancel] = [[], [], new AbortController()];
  t.after(() => cancel.abort());
  const control = {
    signal: cancel.signal,
    onWarning: (text) => warnings.push(text),
    onProgress: (u) => updates.push(u),
  };
  const patient = new RemoteRunner(redis).run('train', input, control).catch(({ code }) => code);
  await until(() => started(worker));
  const hasty = new RemoteRunner({ ...redis, patienceMs: 3000 });
  let failure;
  hasty.run('train', input, { signal: cancel.signal }).catch((error) => {
    failure = error;
  });
  const client = clientOf(t, redis);
  await until(async () => (await client.keys('*:lease:*')).length === 2);

  redis.freeze();
  await until(() => failure && warnings.some((text) => /is not answering/.test(text)));
  assert.match(failure.message, /Cannot use Redis.*stopped answering/);
  const before = updates.length;
  redis.thaw();
  await until(() => updates.length > before);
  cancel.abort();
  assert.equal(await patient, 'CANCELLED');
});

test('nothing of a training stays in Redis for ever', needsRedis, async (t) => {
  const redis = await startRedis(t);
  await redis.startWorker();
  const input = { data: await labelledDataset({}, withGraph), recipe: { options: network } };
  const epochs = [];
  await new RemoteRunner(redis).run('train', input, { onProgress: ({ epoch }) => epoch && epochs.push(epoch.epoch) });
  assert.deepEqual(epochs, [1, 2, 3, 4]);
  const client = clientOf(t, redis);
  assert.doesNotMatch(JSON.stringify(await client.xrange('bull:myograph-1:events', '-', '+')), /progress|loss/);
  for (const key of await client.keys('myograph*')) assert.notEqual(await client.pttl(key), -1, key);
});

test('a password in the address is refused without being repeated', async () => {
  const run = new RemoteRunner({ url: 'redis://:secret@127.0.0.1:1' }).run('train', {});
  await assert.rejects(run, ({ message }) => /holds a password/.test(message) && !message.includes('secret'));
});
