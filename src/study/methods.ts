// Says in sentences how an evaluation was made, for the methods of a paper.
import type { TObject } from '@sinclair/typebox';
import { CITATIONS, type Citation } from '../base/citations';
import type { JsonObject } from '../base/json';
import { applicableOptions, type Field } from '../base/options';
import { parseSplit } from '../datasets/splits';
import { modelKind } from '../models/kinds';
import { trainingSchema } from '../models/options';
import type { StageStep } from '../pipeline/pipeline';
import { stageDefinition } from '../pipeline/stage-types';
import type { EvaluationResult } from '../tasks/evaluate';
import { VERSIONS } from './provenance';
import type { Trial } from './trials';

export interface Methods {
  /** The evaluation's. */
  name: string;
  paragraph: string;
  /** With the options that apply. */
  stages: { type: string; options: JsonObject }[];
  references: Citation[];
}

const PAPER_OF: Record<string, string> = {
  'emg-gnn': 'massa-2022',
  'stgcn-gr': 'zhong-2023',
  'cnn-mstgcn': 'xu-2024',
  lstm: 'xu-2024',
  resnet50: 'xu-2024',
  'pcs-emgnet': 'niu-2024',
};

/** These do not change a result. */
const UNSAID = new Set(['model', 'kind', 'bypass', 'backend', 'freeze']);

const distinct = (values: unknown[]): string => [...new Set(values)].join(' or ');
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Such as "cutoff 20 Hz, order 4", in the words of the node's dialog. */
function optionWords(schema: TObject, options: JsonObject): string {
  const said = Object.entries(options).filter(
    ([name, value]) => !UNSAID.has(name) && value !== undefined && value !== '',
  );
  const words = said.map(([name, value]) => {
    const { title = name, unit } = schema.properties[name] as Partial<Field>;
    const shown = typeof value === 'boolean' ? (value ? 'on' : 'off') : value;
    const noun = title.replace(/^[A-Z](?=[a-z])/, (capital) => capital.toLowerCase());
    return `${noun} ${shown}${unit ? ` ${value === 1 ? unit.replace(/(?<=\w{3})s$/, '') : unit}` : ''}`;
  });
  return words.join(', ');
}

function stageOf({ type, options = {} }: StageStep): Methods['stages'][number] {
  return { type, options: applicableOptions(stageDefinition(type).schema, options) as JsonObject };
}

function stageWords({ type, options }: Methods['stages'][number]): string {
  const names: Record<string, string> = { window: 'sliding windows', onset: 'onset detection' };
  const words = optionWords(stageDefinition(type).schema, options);
  const kind = options.kind === 'auto' ? 'layout' : options.kind;
  return `${names[type] ?? `the ${kind} ${type}`}${words && ` (${words})`}`;
}

function protocolSentence({ split: text, pooled }: EvaluationResult): string {
  if (text === 'test data') return 'One model was trained on these recordings and tested on separate ones.';
  const split = parseSplit(text);
  const models = pooled ? 'One model was trained on all subjects together' : 'A model was trained for each subject';
  const unseen = 'Each subject was tested in turn on a model trained on all the others';
  switch (split.kind) {
    case 'repetitions':
      return split.test
        ? `${models}, and tested on repetition ${split.test.join(' and ')}, which training did not see.`
        : `${models}, with each repetition left out in turn and tested.`;
    case 'shuffled':
      return `${models}, and tested on a random ${Math.round(100 * split.fraction)} % of each gesture's windows, so neighbouring windows lie on both sides.`;
    case 'subjects':
      return `${unseen}.`;
    case 'transfer':
      return `${unseen}, after adapting it on their first ${counted(split.repetitions, 'repetition')}.`;
    case 'transfer-part':
      return `${unseen}, after adapting it on the first ${split.parts} of ${split.of} parts of each of their gestures.`;
  }
}

export function methodsOf(
  { recordings, steps, selection, recipe, from }: Omit<Trial, 'runner'>,
  evaluation: EvaluationResult,
): Methods {
  const references = new Set<Citation>();
  const cite = (key: string | undefined): string => {
    if (key === undefined || !Object.hasOwn(CITATIONS, key)) return '';
    references.add(CITATIONS[key]);
    return ` (${CITATIONS[key].short})`;
  };
  const { files } = recordings.survey;
  const { options, gestures, sd, subjects, outputs } = evaluation;
  const stages = steps.map(stageOf).filter((stage) => !stage.options.bypass);
  const layouts = [...new Set(files.map(({ format }) => format))].map(cite).join('');
  const model = String(options.model);
  const settings = optionWords(trainingSchema, options);
  const sentences = [
    `We used surface EMG of ${counted(recordings.subjectsOf(selection).length, 'subject')}${layouts}, with ${distinct(files.map(({ channels }) => channels))} channels at ${distinct(files.map(({ sampleRate }) => sampleRate))} Hz and ${outputs ? counted(outputs.length, 'target') : `${gestures.length} classes`}.`,
    selection.withoutLabels?.length && `Windows labelled ${selection.withoutLabels.join(' or ')} were left out.`,
    selection.balance && 'Within each subject, every class was thinned evenly to the size of the rarest.',
    `The signal passed, in this order: ${stages.map(stageWords).join('; ')}.`,
    outputs
      ? 'The model was kernel ridge regression on the log amplitude of each channel in both halves of a window.'
      : `The classifier was ${modelKind(model).title.replace(/ \(recommended\)$/, '')}${cite(PAPER_OF[model])}, with ${settings}.`,
    from && 'It started from a model that had been trained before.',
    recipe.pruning &&
      `In each fold its graph was pruned with GNNExplainer${cite('massa-2023')}, and it was trained again.`,
    protocolSentence(evaluation),
    'Scaling, and any choice of epoch, came from the training side alone.',
    outputs
      ? "R², and the RMSE over the target's range, are means over targets and folds, without smoothing. A window's target is that of its last sample."
      : `Accuracy is the share of test windows classified correctly, without rejection or voting${sd ? `, given as the mean over folds with its standard deviation over ${subjects.length > 1 ? 'subjects' : 'folds'}` : ''}.`,
    `The analysis ran in Myograph ${VERSIONS.Myograph}.`,
  ];
  return { name: evaluation.name, paragraph: sentences.filter(Boolean).join(' '), stages, references: [...references] };
}
