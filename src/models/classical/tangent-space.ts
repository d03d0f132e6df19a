// The features of the connectivity model: a window's covariance graph and amplitudes, seen from a person's average.
import { mean, range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { type Dataset, type ModelInput, windowOf } from '../../datasets/dataset';
import { evenlySpaced } from '../../datasets/sampling';
import { mapEigenvalues } from '../../numeric/eigen';
import { addScaled, addToDiagonal, dotRows, type Floats, gram, type Matrix, zeros } from '../../numeric/matrix';
import { splitChannels } from '../../signal/features/extractor';
import { meanAbsoluteValue } from '../../signal/features/time-domain';

/** The share of the mean power, or amplitude, that is added to each channel, so that a flat one has a logarithm. */
const FLOOR = 1e-3;
/** A silent window counts as this far below the average, in log amplitude. */
const SILENCE = -9;
const MOST_CHANNELS_WITH_DIFFERENCE = 16;
/** The signal and its first and second differences. */
export const NODE_FEATURES = 3;
/** All the edges of 128 channels. */
const MAX_EDGES = (128 * 129) / 2;
const CENTRE_WINDOWS = 500;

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
  readonly covariances: Matrix<Float64Array>[] = [];
  /** Whether every channel of the last window was flat. */
  silent = false;
  private readonly traces: Matrix<Float64Array>;

  constructor({ channels, samples, context }: ModelInput) {
    this.traces = zeros(channels, context * samples);
    this.amplitudes = new Float64Array(NODE_FEATURES * channels);
  }

  measure(window: Float32Array): void {
    const { rows: channels, columns, data } = this.traces;
    splitChannels(window, this.traces);
    this.silent = false;
    for (let order = 0; order < NODE_FEATURES; order++) {
      const length = Math.max(1, columns - order);
      const amplitudes = this.amplitudes.subarray(order * channels, (order + 1) * channels);
      for (let channel = 0; channel < channels; channel++) {
        const x = data.subarray(channel * columns, channel * columns + length);
        if (order > 0 && order < columns)
          for (let i = 0; i < length; i++) x[i] = data[channel * columns + i + 1] - x[i];
        amplitudes[channel] = meanAbsoluteValue(x);
        if (order < graphCount(channels)) removeMean(x);
      }
      const floor = FLOOR * mean(amplitudes) + Number.MIN_VALUE;
      for (let channel = 0; channel < channels; channel++) amplitudes[channel] = Math.log(amplitudes[channel] + floor);
      if (order < graphCount(channels)) this.covariances[order] = this.covariance(length);
    }
  }

  private covariance(length: number): Matrix<Float64Array> {
    const covariance = gram({ ...this.traces, columns: length, rowStride: this.traces.columns });
    const { rows: channels, data } = covariance;
    let trace = 0;
    for (let i = 0; i < data.length; i++) data[i] /= length;
    for (let i = 0; i < channels; i++) trace += data[i * (channels + 1)];
    if (trace === 0) this.silent = true;
    addToDiagonal(covariance, (FLOOR * trace) / channels);
    return covariance;
  }
}

function removeMean(x: Float64Array): void {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  const centre = total / x.length;
  for (let i = 0; i < x.length; i++) x[i] -= centre;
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
  const covariances = new Float64Array(graphCount(channels) * channels * channels);
  const amplitudes = new Float64Array(meter.amplitudes.length);
  let count = 0;
  for (const index of evenlySpaced(windows, CENTRE_WINDOWS)) {
    meter.measure(windowOf(data, index));
    if (meter.silent) continue;
    count++;
    addScaled(amplitudes, meter.amplitudes, 1);
    for (const [graph, covariance] of meter.covariances.entries()) {
      addScaled(covariances.subarray(graph * channels * channels), mapEigenvalues(covariance, Math.log).data, 1);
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
  private readonly whiteners: Matrix[];
  private readonly features: Float32Array;

  constructor(
    input: ModelInput,
    private readonly centre: Centre,
    private readonly edges: Int32Array,
  ) {
    const { channels } = input;
    const area = channels * channels;
    this.meter = new Meter(input);
    this.whiteners = range(graphCount(channels)).map((graph) => {
      const data = centre.covariances.subarray(graph * area, (graph + 1) * area);
      return mapEigenvalues({ rows: channels, columns: channels, data }, (value) => Math.exp(-value / 2));
    });
    this.features = new Float32Array(featureWidth(channels, edges));
  }

  /** Valid until the next call. */
  project(window: Float32Array): Float32Array {
    const { meter, edges, features } = this;
    meter.measure(window);
    let at = 0;
    for (const [graph, whitener] of this.whiteners.entries()) {
      const whitened = gram(dotRows(whitener, meter.covariances[graph]), whitener);
      const { data } = mapEigenvalues(whitened, (value) => Math.max(2 * SILENCE, Math.log(Math.max(value, 0))));
      for (let i = 0; i < edges.length; i++) features[at++] = data[edges[i]];
    }
    for (let i = 0; i < meter.amplitudes.length; i++) {
      features[at++] = Math.max(SILENCE, meter.amplitudes[i] - this.centre.amplitudes[i]);
    }
    return features;
  }
}
