// Small labelled signals in which each gesture is loud on a channel of its own.
const { Random } = require('../../dist/src/base/random');
const { loadJob } = require('../../dist/src/jobs/load-job');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { blockOf } = require('./signals');

const WINDOW = { type: 'window', options: { lengthMs: 50, stepMs: 25 } };

/** One block a contraction, back to back. `labelOf` may give a contraction another label than its gesture. */
function labelledBlocks({
  gestures = ['fist', 'open', 'rest'],
  subjects = ['a'],
  repetitions = 3,
  samples = 300,
  channels = 4,
  seed = 1,
  labelOf = (gesture) => gesture,
  ...fields
} = {}) {
  const random = new Random(seed);
  return subjects.flatMap((subject) =>
    Array.from({ length: repetitions * gestures.length }, (_, index) => {
      const [repetition, gesture] = [1 + Math.floor(index / gestures.length), index % gestures.length];
      const gains = Array.from(
        { length: channels },
        (_, channel) => (channel === gesture ? 6 : 1) * random.between(0.7, 1.3),
      );
      const rows = Array.from({ length: samples }, () => gains.map((gain) => gain * random.normal()));
      const label = labelOf(gestures[gesture]);
      return blockOf(rows, {
        label,
        repetition,
        subject,
        stream: subject,
        firstSample: index * samples,
        replay: true,
        ...fields,
      });
    }),
  );
}

const labelledDataset = (options, steps = [WINDOW]) => new Pipeline(steps).dataset(labelledBlocks(options));

const quietly = { threads: 1, progress() {}, warn() {}, checkpoint() {} };

/** Runs jobs in the test's own thread, which spares starting one for each. */
const inlineRunner = {
  share: () => ({ atOnce: 1, threadsEach: quietly.threads }),
  run: (kind, input, { onProgress = quietly.progress } = {}) =>
    loadJob(kind).run(input, { ...quietly, progress: onProgress, checkpoint: () => undefined }),
};

module.exports = { WINDOW, labelledBlocks, labelledDataset, quietly, inlineRunner };
