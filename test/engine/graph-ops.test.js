const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { startEngine } = require('../../dist/src/engine/backend');
const { attention } = require('../../dist/src/engine/ops/attention');
const { chebyshevTerms, spreadByTerms } = require('../../dist/src/engine/ops/chebyshev');
const { graphLoss, learnedGraph } = require('../../dist/src/engine/ops/learned-graph');
const { sideBySide } = require('../../dist/src/engine/ops/side-by-side');
const { assertFormsAgree, assertNear } = require('./support');

before(() => startEngine('wasm'));

const size = (max, min = 1) => fc.integer({ min, max });
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 25 });

test('attention matches its plain form', () => {
  forAll(size(3), size(37), fc.boolean(), (batch, count, transposed) => {
    const square = [count, count];
    assertFormsAgree((inputs) => attention(inputs, { transposed }), {
      scores: [batch, ...square],
      bias: square,
      mix: square,
    });
  });
});

test('the learned graph and its loss match their plain forms', () => {
  forAll(size(3), size(37), size(37), (frames, nodes, width) => {
    const x = [frames, nodes, width];
    assertFormsAgree(learnedGraph, { x, w: [width] });
    assertFormsAgree((inputs) => graphLoss(inputs, { weight: 0.3 }), { x, graph: [frames, nodes, nodes] });
  });
});

test('the learned graph stays finite with equal nodes and with huge scores', () => {
  tf.tidy(() => {
    const x = tf.tensor([
      [
        [1, 2],
        [1, 2],
        [1e4, -1e4],
      ],
    ]);
    const run = (features, w) =>
      tf.sum(tf.square(chebyshevTerms({ graph: learnedGraph({ x: features, w }) }, { degree: 2 })));
    assertNear(
      learnedGraph({ x, w: tf.ones([2]) })
        .dataSync()
        .slice(0, 6),
      [0, 0, 1, 0, 0, 1],
      'graph',
    );
    for (const slopes of tf.grads(run)([x, tf.ones([2])])) assert.ok(slopes.dataSync().every(Number.isFinite));
  });
});

test('the Chebyshev terms match their plain form', () => {
  forAll(size(3), size(37), size(5), (frames, nodes, degree) => {
    assertFormsAgree(({ scores }) => chebyshevTerms({ graph: tf.softmax(tf.mul(scores, 3)) }, { degree }), {
      scores: [frames, nodes, nodes],
    });
  });
});

test('spreading matches its plain form, on fixed and learned graphs, with and without attention', () => {
  const kinds = [fc.boolean(), fc.boolean()];
  forAll(
    size(3),
    size(3),
    size(21),
    size(21),
    size(3),
    ...kinds,
    (batch, context, nodes, width, degree, fixed, attends) => {
      const shapes = {
        x: [batch, context, nodes, width],
        terms: [...(fixed ? [] : [batch, context]), degree, nodes, nodes],
        ...(attends && { attention: [batch, nodes, nodes] }),
      };
      assertFormsAgree(spreadByTerms, shapes, {
        gradientsOf: Object.keys(shapes).filter((name) => !fixed || name !== 'terms'),
      });
    },
  );
});

test('joining matches its plain form', () => {
  forAll(size(4), size(9), size(9), (batch, before, after) => {
    assertFormsAgree(sideBySide, { left: [batch, 3, before], right: [batch, after] });
  });
});
