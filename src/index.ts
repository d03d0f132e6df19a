// The library's public names. Everything else under dist/ may change.
export { DataFolder } from './base/data-folder';
export { type ErrorCode, MyographError } from './base/errors';
export { parseOptions } from './base/options';
export type { Prompt } from './control/cue';
export type { Decision } from './control/decider';
export type { Dataset, ModelInput } from './datasets/dataset';
export { type Comparison, compare } from './evaluation/statistics';
export type { Evaluation } from './evaluation/summary';
export { type GraphFile, readGraphFile, type SavedGraph, writeGraphFile } from './graph/graph-file';
export type { JobControl } from './jobs/job';
export { type LocalOptions, LocalRunner } from './jobs/local-runner';
export { type RemoteOptions, RemoteRunner } from './jobs/remote/remote-runner';
export type { JobRunner } from './jobs/runner';
export { Classifier } from './live/classifier';
export type { EpochRecord, Model, Progress } from './models/model';
export { loadModel, restoreModel, saveModel } from './models/model-file';
export type { TrainingOptions } from './models/options';
export { Pipeline, type StageStep } from './pipeline/pipeline';
export { type ReadingOptions, readRecordings } from './pipeline/sources/recording';
export { simulatorSource } from './pipeline/sources/simulator';
export type { StageContext } from './pipeline/stage';
export { inspectRecording, type RecordingSummary } from './recordings/summary';
export type { WriterOptions } from './recordings/write/encoder';
export { openWriter, type RecordingWriter } from './recordings/write/writer';
export { reportEvaluations } from './report/evaluations';
export { edgesOf, graphOf } from './signal/graph-edges';
export type { Edge, Graph, Layout } from './signal/graph-types';
export type { Notice } from './signal/notice';
export { SignalReader } from './signal/payload';
export type { Outputs, Prediction } from './signal/prediction';
export {
  type Block,
  bufferOf,
  type End,
  floatsOf,
  type Signal,
  type StageDescription,
  type Window,
} from './signal/signal';
export type { Targets } from './signal/targets';
export { type EvaluationPlan, type EvaluationResult, evaluate } from './tasks/evaluate';
export { type Pruning, type PruningPlan, prune } from './tasks/prune';
export { trainToFile } from './tasks/train-to-file';
export { type PruningOptions, pruningSchema } from './training/pruning/options';
export type { Recipe } from './training/train';
