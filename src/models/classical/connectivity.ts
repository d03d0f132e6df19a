// The connectivity model: shrinkage LDA on the channels' covariance graph, in its tangent space.
import { groupBy, range } from '../../base/arrays';
import { type Dataset, windowOf } from '../../datasets/dataset';
import { addScaled, type Matrix, rowOf } from '../../numeric/matrix';
import type { CommonOptions, FitContext, Fitted, Learner, Model, Predictor } from '../model';
import { fitCalibrated, ONE_REPETITION_WARNING, planCalibration, thinnedPlan } from './calibration';
import { type ClassStatistics, classStatistics, type Discriminant, discriminant } from './discriminant';
import { atOwnEffort, atVariedEffort, needsVariedEffort, withEffortCopies } from './effort';
import { type Examples, fillExamples, phaseOf, planExamples, type Report } from './examples';
import { linearClassifier, readLinear, storeLinear } from './linear';
import { averageScatters, compactScatter, type Scatter } from './scatter';
import {
  damaged,
  readFloats,
  readIndices,
  readMatrix,
  readPositive,
  storeMatrix,
  storeVector,
  type Tensors,
} from './stored';
import {
  averageCentres,
  type Centre,
  centreOf,
  chooseEdges,
  featureWidth,
  graphCount,
  NODE_FEATURES,
  TangentSpace,
} from './tangent-space';

/** In an update, the share of a class mean that comes from the new signal. */
const NEW_SHARE = 0.7;

type Learnt = Discriminant & { sharpness: number };

/**
 * Tensors: `centre.*` and `edges` make the features, and `output.*` classifies them. `means` and `scatter.*` serve
 * updates. A model of several people also has `personal.*`, which replaces `output.*` once the user's centre is known.
 */
function fittedOf(tensors: Tensors, sharpness: number): Fitted {
  const used = ['centre.covariances', 'centre.amplitudes', 'output.weights', 'output.bias'];
  const parameters = used.reduce((total, name) => total + tensors[name].data.length, 0);
  return { settings: { sharpness }, tensors, parameters, history: [] };
}

function storeSpace({ covariances, amplitudes }: Centre, edges: Int32Array, channels: number): Tensors {
  return {
    'centre.covariances': { shape: [graphCount(channels), channels, channels], data: covariances },
    'centre.amplitudes': { shape: [NODE_FEATURES, channels], data: amplitudes },
    edges: { shape: [edges.length], data: edges },
  };
}

function readCentre(model: Model): Centre {
  const { channels } = model.input;
  return {
    covariances: readFloats(model, 'centre.covariances', graphCount(channels), channels, channels),
    amplitudes: readFloats(model, 'centre.amplitudes', NODE_FEATURES, channels),
  };
}

function readEdges(model: Model): Int32Array {
  return readIndices(model, 'edges', undefined, model.input.channels ** 2);
}

function storeStatistics({ means, scatter }: ClassStatistics): Tensors {
  const { scale, factor } = compactScatter(scatter);
  return { means: storeMatrix(means), 'scatter.scale': storeVector(scale), 'scatter.factor': storeMatrix(factor) };
}

function readStatistics(model: Model, width: number): ClassStatistics {
  const scale = readFloats(model, 'scatter.scale', width);
  const factor = readMatrix(model, 'scatter.factor', undefined, width);
  if (scale.some((value) => value <= 0) || factor.rows > width) throw damaged(model, 'scatter');
  return { means: readMatrix(model, 'means', model.gestures.length, width), scatter: { scale, factor } };
}

/** Projects each window from the centre that `centreFor` gives its subject. */
function project(
  examples: Examples,
  edges: Int32Array,
  centreFor: (subject: number) => Centre,
  report: Report,
  signalOf = (row: number): Float32Array => windowOf(examples.data, examples.windows[row]),
): void {
  const { data } = examples;
  let current: { centre: Centre; space: TangentSpace } | undefined;
  const extract = (index: number, row: number): Float32Array => {
    const centre = centreFor(data.subjects[index]);
    if (current?.centre !== centre) current = { centre, space: new TangentSpace(data.input, centre, edges) };
    return current.space.project(signalOf(row));
  };
  fillExamples(examples, extract, report);
}

const storeLayer = (name: string, learnt: Learnt): Tensors => storeLinear(name, learnt, learnt.sharpness);

/** An update has the user's own means, so it needs how a gesture varies within a person, not between people. */
function scatterWithinPeople(examples: Examples): Scatter {
  const { data, windows, labels } = examples;
  const rows = range(windows.length);
  const cells = [...groupBy(rows, (row) => `${data.subjects[windows[row]]}/${labels[row]}`).values()];
  const cellOf = [...labels];
  for (const [cell, own] of cells.entries()) for (const row of own) cellOf[row] = cell;
  return classStatistics({ ...examples, labels: cellOf, classes: cells.length }, rows).scatter;
}

function train(data: Dataset, context: FitContext): Fitted {
  const { channels } = data.input;
  const subjects = [...groupBy(range(data.size), (index) => data.subjects[index])];
  const centres: Centre[] = [];
  for (const [done, [subject, windows]] of subjects.entries()) {
    phaseOf(context, 'centring', 0, 0.1)(done / subjects.length);
    centres[subject] = centreOf(data, windows);
  }
  const common = averageCentres(subjects.map(([subject]) => centres[subject]));
  const edges = chooseEdges(common, channels);
  const varied = needsVariedEffort(data);
  const recorded = planExamples(data, featureWidth(channels, edges), context);
  const examples = varied ? withEffortCopies(recorded) : recorded;
  const folds = thinnedPlan(examples, planCalibration(examples));
  const plan = varied ? atOwnEffort(folds) : folds;
  if (!plan.acrossRepetitions) context.warn(ONE_REPETITION_WARNING);
  const fitOn = (rows: number[]): Discriminant => discriminant(classStatistics(examples, rows));
  const pass = (centreFor: (subject: number) => Centre, start: number, end: number): Learnt => {
    const report = phaseOf(context, 'features', start, (start + end) / 2);
    project(examples, edges, centreFor, report, varied ? atVariedEffort(examples) : undefined);
    return fitCalibrated(examples, plan, fitOn, phaseOf(context, 'calibrating', (start + end) / 2, end));
  };

  // A stranger's centre is unknown, so the output layer must learn how people differ around the common one.
  const several = subjects.length > 1;
  let learnt = pass(() => common, 0.1, several ? 0.55 : 1);
  const tensors = { ...storeSpace(common, edges, channels), ...storeLayer('output', learnt) };
  if (several) {
    learnt = pass((subject) => centres[subject], 0.55, 1);
    Object.assign(tensors, storeLayer('personal', learnt));
    learnt.scatter = scatterWithinPeople(examples);
  }
  return fittedOf({ ...tensors, ...storeStatistics(learnt) }, learnt.sharpness);
}

/** `oldLabels` gives each new class's row in `old`, or -1. */
function blendMeans(fresh: Matrix, old: Matrix, oldLabels: number[]): void {
  const shared = range(fresh.rows).filter((label) => oldLabels[label] >= 0);
  // Each centre is the average of its own mix of gestures; lining the shared gestures up removes that difference.
  const shift = new Float64Array(fresh.columns);
  for (const label of shared) {
    addScaled(shift, rowOf(fresh, label), 1 / shared.length);
    addScaled(shift, rowOf(old, oldLabels[label]), -1 / shared.length);
  }
  for (const label of shared) {
    const [own, theirs] = [rowOf(fresh, label), rowOf(old, oldLabels[label])];
    own.set(own.map((value, j) => NEW_SHARE * value + (1 - NEW_SHARE) * (theirs[j] + shift[j])));
  }
}

function update(from: Model, data: Dataset, context: FitContext): Fitted {
  const edges = readEdges(from);
  const width = featureWidth(data.input.channels, edges);
  const old = readStatistics(from, width);
  const oldLabels = data.gestures.map((gesture) => from.gestures.indexOf(gesture));
  const lost = from.gestures.filter((gesture) => !data.gestures.includes(gesture));
  if (lost.length > 0) context.warn(`The updated model leaves out what the new signal lacks: ${lost.join(', ')}.`);

  const centre = centreOf(data, range(data.size));
  const examples = planExamples(data, width, context);
  project(examples, edges, () => centre, phaseOf(context, 'features', 0.1, 0.6));
  const blend = (rows: number[]): Discriminant => {
    const { means, scatter } = classStatistics(examples, rows);
    blendMeans(means, old.means, oldLabels);
    return discriminant({ means, scatter: averageScatters(scatter, old.scatter) });
  };
  const plan = planCalibration(examples);
  const learnt = plan.acrossRepetitions
    ? fitCalibrated(examples, plan, blend, phaseOf(context, 'calibrating', 0.6, 1))
    : { ...blend(range(examples.labels.length)), sharpness: readPositive(from, 'sharpness') };
  const space = storeSpace(centre, edges, data.input.channels);
  return fittedOf({ ...space, ...storeLayer('output', learnt), ...storeStatistics(learnt) }, learnt.sharpness);
}

/** What a model knows of its gestures without any kept signal. */
export function summaryOf(model: Model): { centre: Centre } & ClassStatistics {
  return { centre: readCentre(model), ...readStatistics(model, featureWidth(model.input.channels, readEdges(model))) };
}

export const learner: Learner = {
  async fit(data: Dataset, _options: CommonOptions, context: FitContext): Promise<Fitted> {
    return context.from ? update(context.from, data, context) : train(data, context);
  },

  async load(model: Model): Promise<Predictor> {
    const { channels } = model.input;
    const edges = readEdges(model);
    const centre = readCentre(model);
    const classify = linearClassifier(readLinear(model, 'output', featureWidth(channels, edges)));
    const space = new TangentSpace(model.input, centre, edges);
    return {
      predict: (window) => classify(space.project(window)),
      traces: () => space.traces,
      embed: (window) => space.project(window),
      dispose: () => undefined,
    };
  },

  async recentre(model: Model, data: Dataset): Promise<Fitted> {
    const { channels } = model.input;
    const edges = readEdges(model);
    const { 'personal.weights': personal, 'personal.bias': _, ...kept } = model.tensors;
    const output = readLinear(model, personal ? 'personal' : 'output', featureWidth(channels, edges));
    const space = storeSpace(centreOf(data, range(data.size)), edges, channels);
    return fittedOf({ ...kept, ...space, ...storeLinear('output', output) }, readPositive(model, 'sharpness'));
  },
};
