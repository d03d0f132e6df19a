// One thread's part of a batch: it passes micro-batches through the network and sums their gradients.

import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../../base/arrays';
import { Random } from '../../../base/random';
import { sharedFloats } from '../../../base/shared-arrays';
import type { Dataset } from '../../../datasets/dataset';
import { addInto, tensorOf, valuesOf, variableOf } from '../../../engine/in-place';
import { Tape } from '../../../engine/tape';
import type { NetworkInstance } from '../instance';
import type { Layer, Pass } from '../network';
import { crossEntropy, type Score, totalScore } from './loss';

/** Beyond this, activations are worked out again for the backward pass instead of being kept. */
export const KEPT_ACTIVATION_BYTES = 768 * 2 ** 20;
const SCORED_TOGETHER = 32;
const LEAST_MOMENTUM = 0.1;

/** Some windows of a batch. */
export interface Part {
  indices: number[];
  /** Where they start in the batch, and its size. */
  position: number;
  batchSize: number;
  /** Counts from 0. With the seed and the position, it decides the dropout. */
  step: number;
  /** Absent for no dropout. */
  seed?: number;
}

/** A part whose trunk and head run in turn. */
export interface StagedPart extends Part {
  /** Of one window's features. */
  shape: number[];
  /** [batch, ...shape], shared by all threads: the trunk's features, until `learnHead` leaves their gradient here. */
  exchange: Float32Array;
}

export const inTrunk = (name: string): boolean => !/^(head|output)\./.test(name);

/** Splits items into `count` runs whose lengths differ by at most one. */
export function evenRuns<Item>(items: readonly Item[], count: number): Item[][] {
  const cut = (run: number): number => Math.floor((run * items.length) / count);
  return range(count).map((run) => items.slice(cut(run), cut(run + 1)));
}

export function splitPart<Whole extends Part>(part: Whole, count: number): Whole[] {
  let next = part.position;
  return evenRuns(part.indices, count).map((indices) => {
    next += indices.length;
    return { ...part, indices, position: next - indices.length };
  });
}

function exchangeOf({ exchange, shape, position, indices }: StagedPart): Float32Array {
  const width = tf.util.sizeFromShape(shape);
  return exchange.subarray(position * width, (position + indices.length) * width);
}

export class Replica {
  /** The sums so far, by the name of their weights. */
  readonly gradients: Map<string, tf.Variable>;
  private readonly sources: tf.Variable[];
  private readonly trunkLearns: boolean;
  /** Micro-batches between `forward` and `backward`. */
  private readonly waiting: { part: StagedPart; tape?: Tape }[] = [];
  private staging?: Pick<StagedPart, 'shape' | 'exchange'>;

  /** `learning` names the weights whose gradients this thread sums. */
  constructor(
    private readonly instance: NetworkInstance,
    private readonly data: Dataset,
    learning: readonly string[],
    private readonly keptBytes: number = KEPT_ACTIVATION_BYTES,
  ) {
    this.sources = learning.map((name) => instance.weights.get(name));
    this.gradients = new Map(learning.map((name, index) => [name, variableOf(this.sources[index].shape)]));
    this.trunkLearns = learning.some(inTrunk);
  }

  /** Forward and backward through the whole network. */
  learn(whole: Part): Score {
    const scores = this.microBatches(whole).map((part) => {
      const tape = this.record(part, (features, pass) => this.instance.decide(features, this.headPass(pass)));
      const { slopes, loss, correct } = crossEntropy(tape.outputs[0], this.labelsOf(part.indices), part.batchSize);
      return { loss: loss + this.passBack(tape, part, slopes), correct };
    });
    return totalScore(scores);
  }

  /** Readies a batch for `forward`, `learnHead` and `backward`, which follow in that order. */
  stage(batch: Part): StagedPart {
    const { instance, data } = this;
    const probe = (): number[] => instance.network.trunk(instance.scaledWindows(data, [0]), {}).shape.slice(1);
    const shape = this.staging?.shape ?? tf.tidy(probe);
    const floats = batch.batchSize * tf.util.sizeFromShape(shape);
    if (!this.staging || this.staging.exchange.length < floats)
      this.staging = { shape, exchange: sharedFloats(floats) };
    return { ...batch, ...this.staging };
  }

  /** Forward through the trunk. */
  forward(whole: StagedPart): void {
    const limit = tf.memory().numBytes + this.keptBytes;
    for (const part of this.microBatches(whole)) {
      const tape = this.record(part);
      exchangeOf(part).set(valuesOf(tape.outputs[0]));
      const kept = this.trunkLearns && tf.memory().numBytes < limit;
      if (!kept) tape.dispose();
      if (this.trunkLearns) this.waiting.push({ part, tape: kept ? tape : undefined });
    }
  }

  /** Forward and backward through the head, for the whole batch. */
  learnHead(batch: StagedPart): Score {
    const features = tensorOf([batch.batchSize, ...batch.shape], exchangeOf(batch));
    const pass = this.headPass(trainingPass({ ...batch, position: batch.batchSize }, []));
    const tape = new Tape([...this.sources, features], () => [this.instance.decide(features, pass)]);
    const { slopes, ...score } = crossEntropy(tape.outputs[0], this.labelsOf(batch.indices), batch.batchSize);
    const found = tape.backward([tensorOf(tape.outputs[0].shape, slopes)]);
    exchangeOf(batch).set(valuesOf(found[this.sources.length] as tf.Tensor));
    this.sum(found);
    features.dispose();
    return score;
  }

  /** Backward through the trunk, for the last `forward`. The score holds the trunk's own losses. */
  backward(): Score {
    let loss = 0;
    // The newest activations are the likeliest to be in the cache.
    for (let next = this.waiting.pop(); next; next = this.waiting.pop()) {
      loss += this.passBack(next.tape ?? this.record(next.part), next.part, exchangeOf(next.part));
    }
    return { loss, correct: 0 };
  }

  /** Without learning, as a prediction would see the windows. */
  score(indices: number[]): Score {
    const { instance, data } = this;
    const scores = evenRuns(indices, Math.ceil(indices.length / SCORED_TOGETHER)).map((group) => {
      const runs = evenRuns(group, Math.ceil(group.length / instance.network.microBatch));
      const logits = tf.tidy(() => {
        const features = runs.map((run) =>
          tf.tidy(() => instance.network.trunk(instance.scaledWindows(data, run), {})),
        );
        return instance.decide(tf.concat(features));
      });
      const score = crossEntropy(logits, this.labelsOf(group), group.length);
      logits.dispose();
      return score;
    });
    return totalScore(scores);
  }

  dispose(): void {
    for (const { tape } of this.waiting) tape?.dispose();
    tf.dispose([...this.gradients.values()]);
  }

  private microBatches<Whole extends Part>(part: Whole): Whole[] {
    return splitPart(part, Math.ceil(part.indices.length / this.instance.network.microBatch));
  }

  private labelsOf(indices: readonly number[]): number[] {
    return indices.map((index) => this.data.labels[index]);
  }

  /** Frozen layers run as in a prediction, so that their batch norm keeps its moments. */
  private headPass(pass: Pass): Pass {
    return [...this.gradients.keys()].every((name) => name.startsWith('output.')) ? {} : pass;
  }

  /** The tape's outputs are the trunk's features, or what `then` makes of them, followed by the trunk's own losses. */
  private record(part: Part, then: Layer = (features) => features): Tape {
    const { instance } = this;
    const losses: tf.Tensor[] = [];
    const pass = trainingPass(part, losses);
    return new Tape(this.sources, () => {
      const features = instance.network.trunk(
        instance.scaledWindows(this.data, part.indices),
        this.trunkLearns ? pass : {},
      );
      return [then(features, pass), ...losses];
    });
  }

  /** Returns the trunk's own losses, summed over the windows. */
  private passBack(tape: Tape, { indices, batchSize }: Part, slopes: Float32Array): number {
    const [output, ...losses] = tape.outputs;
    const loss = losses.reduce((total, each) => total + valuesOf(each)[0] * indices.length, 0);
    const shares = losses.map(({ shape }) => tf.fill(shape, indices.length / batchSize));
    this.sum(tape.backward([tensorOf(output.shape, slopes), ...shares]));
    return loss;
  }

  private sum(found: (tf.Tensor | undefined)[]): void {
    [...this.gradients.values()].forEach((total, index) => {
      const gradient = found[index];
      if (gradient) addInto(total, gradient);
    });
    for (const gradient of found) gradient?.dispose();
  }
}

function trainingPass({ seed, step, position }: Part, losses: tf.Tensor[]): Pass {
  return {
    training: {
      random: seed === undefined ? undefined : new Random(new Random(seed, step).below(2 ** 31), position),
      // The first batches count in full, so that a short fit does not predict with the starting moments.
      momentum: Math.max(LEAST_MOMENTUM, 1 / (step + 1)),
      addLoss: (loss) => losses.push(loss),
    },
  };
}
