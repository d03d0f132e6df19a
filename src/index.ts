// The library's public names. Everything else under dist/ may change.
export { DataFolder } from './base/data-folder';
export { type ErrorCode, MyographError } from './base/errors';
export { parseOptions } from './base/options';
export type { Prompt } from './control/cue';
export type { Decision } from './control/decider';
export { edgesOf, graphOf } from './graph/edges';
export { type GraphFile, readGraphFile, type SavedGraph, writeGraphFile } from './graph/graph-file';
export type { Edge, Graph, Layout } from './graph/types';
export type { JobControl } from './jobs/job';
export { type LocalOptions, LocalRunner } from './jobs/local-runner';
export { type RemoteOptions, RemoteRunner } from './jobs/remote/remote-runner';
export type { JobRunner } from './jobs/runner';
export { Classifier } from './live/classifier';
export type { EpochRecord, Model, Progress } from './models/model';
export { loadModel, restoreModel, saveModel } from './models/model-file';
export { Pipeline, type StageStep } from './pipeline/pipeline';
export { type ReadingOptions, readRecordings } from './pipeline/sources/recording';
export { simulatorSource } from './pipeline/sources/simulator';
export type { StageContext } from './pipeline/stage';
export { inspectRecording, type RecordingSummary } from './recordings/summary';
export type { WriterOptions } from './recordings/write/encoder';
export { openWriter, type RecordingWriter } from './recordings/write/writer';
export { reportEvaluations } from './report/evaluations';
export type { Notice } from './signal/notice';
export { SignalReader } from './signal/payload';
export type { Prediction } from './signal/prediction';
export {
  type Block,
  bufferOf,
  type End,
  floatsOf,
  type Signal,
  type StageDescription,
  type Window,
} from './signal/signal';
export type { Dataset, ModelInput } from './training/dataset';
export { type EvaluationPlan, type EvaluationResult, evaluate } from './training/evaluate';
export type { Evaluation } from './training/metrics';
export type { TrainingOptions } from './training/options';
export { type PruningOptions, pruningSchema } from './training/pruning/options';
export { type Pruning, type PruningPlan, prune } from './training/pruning/prune';
export { type Comparison, compare } from './training/statistics';
export type { Recipe } from './training/train';
export { trainToFile } from './training/train-to-file';
