const assert = require('node:assert/strict');
const { test } = require('node:test');
const { range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { syntheticDataset } = require('../../dist/src/benchmark/bench-case');
const { neighboursIn } = require('../../dist/src/guards/neighbours');

test("a flat channel is nobody's neighbour, however the effort varies", () => {
  const [channels, flat] = [16, 5];
  const random = new Random(1);
  const efforts = [1, 5, 25];
  const gains = efforts.map((effort) => range(channels).map(() => effort * Math.exp(0.7 * random.normal())));
  const input = { channels, samples: 50, context: 1, sampleRate: 1000, unit: 'uV', stages: [] };
  const data = syntheticDataset(input, ['rest', 'light', 'firm'], 30, (label, index) =>
    index % channels === flat ? 0 : gains[label][index % channels] * random.normal(),
  );
  assert.deepEqual(
    neighboursIn(data).filter((neighbours) => neighbours.includes(flat)),
    [],
  );
});
