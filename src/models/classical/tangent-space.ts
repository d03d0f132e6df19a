// The features of the connectivity model: a window's covariance graph and amplitudes, seen from a person's average.
import { mean, range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { type Dataset, type ModelInput, windowOf } from '../../datasets/dataset';
import { evenlySpaced } from '../../datasets/sampling';
import { mapEigenvalues } from '../../numeric/eigen';
import { Logarithm } from '../../numeric/logarithm';
import { addScaled, addToDiagonal, type Floats, type Matrix, traceOf, zeros32 } from '../../numeric/matrix';
import { Traces } from '../../numeric/traces';

/** The share of the mean power, or amplitude, that is added to each channel, so that a flat one has a logarithm. */
const FLOOR = 1e-3;
/** A silent window counts as this far below the average, in log amplitude. */
const SILENCE = -9;
const MOST_CHANNELS_WITH_DIFFERENCE = 16;
/** The signal and its first and second differences. */
export const NODE_FEATURES = 3;
/** All the edges of 128 channels. */
const MAX_EDGES = (128 * 129) / 2;
/** Each window of many channels is costly, and more would only overlap. */
const centreWindows = (channels: number): number => (channels < 64 ? 500 : 200);

/** A person's average, in logarithms. */
export interface Centre {
  /** [graphs, channels, channels] */
  covariances: Floats;
  /** [NODE_FEATURES, channels] */
  amplitudes: Floats;
}

export const graphCount = (channels: number): number => (channels <= MOST_CHANNELS_WITH_DIFFERENCE ? 2 : 1);

/** Measures windows. A context's windows count as one stretch of signal. */
export class Meter {
  readonly amplitudes: Float64Array;
  /** Each is a covariance when it is multiplied by its one of `gains`. */
  readonly covariances: Matrix<Float32Array>[];
  readonly gains: number[] = [];
  /** Whether every channel of the last window was flat. */
  silent = false;
  /** Those of the last window, unless they have been turned into their steps. */
  traces?: Traces;
  private readonly channels: number;

  constructor({ channels }: ModelInput) {
    this.channels = channels;
    this.amplitudes = new Float64Array(NODE_FEATURES * channels);
    this.covariances = range(graphCount(channels)).map(() => zeros32(channels, channels));
  }

  measure(window: Float32Array): void {
    const traces = new Traces(window, this.channels);
    this.silent = false;
    this.measureAmplitudes(traces);
    for (let order = 0; order < this.covariances.length; order++) {
      if (order > 0 && traces.length > 1) traces.difference();
      this.measureCovariance(traces, order);
    }
    this.traces = this.covariances.length === 1 ? traces : undefined;
  }

  private measureAmplitudes(traces: Traces): void {
    const { channels, amplitudes } = this;
    const all = traces.magnitudes();
    for (let order = 0; order < NODE_FEATURES; order++) {
      // A window of one or two samples lacks the higher orders, and repeats the last that it has.
      const taken = Math.min(order, traces.length - 1);
      const magnitudes = all.subarray(taken * channels, (taken + 1) * channels);
      const [floor, gain] = [FLOOR * mean(magnitudes), traces.unit / (traces.length - taken)];
      for (let channel = 0; channel < channels; channel++) {
        amplitudes[order * channels + channel] = Math.log(gain * (magnitudes[channel] + floor) + Number.MIN_VALUE);
      }
    }
  }

  private measureCovariance(traces: Traces, order: number): void {
    const covariance = this.covariances[order];
    traces.removeMeans();
    traces.products(covariance);
    const trace = traceOf(covariance);
    if (trace === 0) this.silent = true;
    addToDiagonal(covariance, (FLOOR * trace) / this.channels);
    this.gains[order] = traces.unit ** 2 / traces.length;
  }
}

export function averageCentres(centres: Centre[]): Centre {
  const covariances = new Float64Array(centres[0].covariances.length);
  const amplitudes = new Float64Array(centres[0].amplitudes.length);
  for (const centre of centres) {
    addScaled(covariances, centre.covariances, 1 / centres.length);
    addScaled(amplitudes, centre.amplitudes, 1 / centres.length);
  }
  return { covariances, amplitudes };
}

/** The log-Euclidean mean of some windows. It does not look at their labels. */
export function centreOf(data: Dataset, windows: number[]): Centre {
  const { channels } = data.input;
  const meter = new Meter(data.input);
  const logarithm = new Logarithm(channels, -Infinity);
  const covariances = new Float64Array(graphCount(channels) * channels * channels);
  const amplitudes = new Float64Array(meter.amplitudes.length);
  let count = 0;
  for (const index of evenlySpaced(windows, centreWindows(channels))) {
    meter.measure(windowOf(data, index));
    if (meter.silent) continue;
    count++;
    addScaled(amplitudes, meter.amplitudes, 1);
    for (const [graph, covariance] of meter.covariances.entries()) {
      addScaled(covariances.subarray(graph * channels * channels), logarithm.of(covariance, meter.gains[graph]), 1);
    }
  }
  if (count === 0) {
    throw new MyographError(
      'BAD_INPUT',
      'Every channel is flat within its windows. Check the electrodes and the window length.',
    );
  }
  return {
    covariances: covariances.map((total) => total / count),
    amplitudes: amplitudes.map((total) => total / count),
  };
}

/** Places in the upper triangle: all of them, or beyond 128 channels the diagonal and the most correlated pairs. */
export function chooseEdges({ covariances }: Centre, channels: number): Int32Array {
  const edges = range(channels * channels).filter((edge) => edge % channels >= Math.floor(edge / channels));
  if (edges.length <= MAX_EDGES) return Int32Array.from(edges);
  const { data } = mapEigenvalues({ rows: channels, columns: channels, data: covariances }, Math.exp);
  const power = (channel: number): number => data[channel * (channels + 1)];
  const strength = data.map(
    (value, edge) => value ** 2 / (power(edge % channels) * power(Math.floor(edge / channels))),
  );
  return Int32Array.from(edges.sort((a, b) => strength[b] - strength[a]).slice(0, MAX_EDGES)).sort();
}

export function featureWidth(channels: number, edges: Int32Array): number {
  return graphCount(channels) * edges.length + NODE_FEATURES * channels;
}

/** With R the centre's covariance, a window's edges are those of log(R^-1/2 C R^-1/2). */
export class TangentSpace {
  private readonly meter: Meter;
  private readonly logarithms: Logarithm[];
  private readonly features: Float32Array;

  constructor(
    input: ModelInput,
    private readonly centre: Centre,
    private readonly edges: Int32Array,
  ) {
    const { channels } = input;
    const area = channels * channels;
    this.meter = new Meter(input);
    this.logarithms = range(graphCount(channels)).map((graph) => {
      const data = centre.covariances.subarray(graph * area, (graph + 1) * area);
      const whitener = mapEigenvalues({ rows: channels, columns: channels, data }, (value) => Math.exp(-value / 2));
      return new Logarithm(channels, 2 * SILENCE, whitener);
    });
    this.features = new Float32Array(featureWidth(channels, edges));
  }

  get traces(): Traces | undefined {
    return this.meter.traces;
  }

  /** Valid until the next call. */
  project(window: Float32Array): Float32Array {
    const { meter, edges, features } = this;
    meter.measure(window);
    let at = 0;
    for (const [graph, logarithm] of this.logarithms.entries()) {
      const data = logarithm.of(meter.covariances[graph], meter.gains[graph]);
      for (let i = 0; i < edges.length; i++) features[at++] = data[edges[i]];
    }
    for (let i = 0; i < meter.amplitudes.length; i++) {
      features[at++] = Math.max(SILENCE, meter.amplitudes[i] - this.centre.amplitudes[i]);
    }
    return features;
  }
}
