const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Random } = require('../../dist/src/base/random');
const { muscleNetworksOf } = require('../../dist/src/evaluation/insights/muscle-networks');
const { timeRelevanceOf } = require('../../dist/src/evaluation/insights/time-relevance');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { WINDOW } = require('../support/datasets');
const { blockOf } = require('../support/signals');

test("a gesture's strongest edge joins the channels that move together in it, whatever their sign", async () => {
  const random = new Random(1);
  const blocks = Object.entries({ fist: [0, 3], open: [1, 2] }).map(([label, [one, other]], at) => {
    const rows = Array.from({ length: 500 }, () => {
      const row = Array.from({ length: 4 }, () => random.normal());
      return row.with(other, -2 * row[one]);
    });
    return blockOf(rows, { label, firstSample: 500 * at });
  });
  const networks = muscleNetworksOf(await new Pipeline([WINDOW]).dataset(blocks));
  assert.deepEqual(
    networks.map(({ gesture, edges: [{ source, target, correlation }] }) => [
      gesture,
      source,
      target,
      correlation.toFixed(5),
    ]),
    [
      ['fist', 0, 3, '1.00000'],
      ['open', 1, 2, '1.00000'],
    ],
  );
  assert.ok(networks.every(({ edges }) => edges[1].correlation < 0.2));
});

test('relevance over time credits the stretches that the model reads, and adds up to its change', () => {
  const channels = 12;
  const at = (sample, channel) => sample * channels + channel;
  const found = timeRelevanceOf(
    {
      probability: (window) => 0.5 * window[at(35, 11)] + 0.25 * window[at(99, 4)] + 0.125 * window[at(0, 0)],
      window: new Float32Array(100 * channels).fill(1),
      contrast: () => new Float32Array(100 * channels),
      strengths: Array.from({ length: channels }, (_, channel) => channel),
    },
    200,
    new Random(1),
  );
  const credited = found.channels.flatMap(({ channel, relevance }) =>
    relevance.flatMap((value, stretch) => (value === 0 ? [] : [[channel, stretch, value]])),
  );
  assert.deepEqual(credited, [
    [4, 9, 0.25],
    [11, 3, 0.5],
  ]);
  assert.equal(found.others, 0.125);
});
