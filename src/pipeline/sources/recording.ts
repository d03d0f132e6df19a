// Files and folders as a source of signal.
import { Type } from '@sinclair/typebox';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { MAX_SAMPLE_RATE } from '../../recordings/limits';
import { blocksIn } from '../../recordings/read';
import type { Reading, ReadingOptions } from '../../recordings/recording';
import { playbackOptions } from '../../signal/playback';
import type { Block } from '../../signal/signal';
import type { SourceDefinition } from '../source';

export type { ReadingOptions };

const column = (title: string) =>
  Type.Optional(
    option.text({
      title,
      description: 'Its name, its number from 1, or "none".',
      placeholder: 'by name',
      advanced: true,
    }),
  );

const schema = Type.Object({
  path: Type.Optional(
    option.text({
      title: 'File or folder',
      description: 'A relative name starts in the data folder.',
      placeholder: 'from msg.filename',
      picker: 'recording',
    }),
  ),
  ...playbackOptions,
  sampleRate: Type.Optional(
    option.number({
      title: 'Sample rate',
      description: 'For files that state none.',
      unit: 'Hz',
      placeholder: 'from the file',
      exclusiveMinimum: 0,
      maximum: MAX_SAMPLE_RATE,
    }),
  ),
  pattern: Type.Optional(
    option.text({
      title: 'Path pattern',
      description: 'For one file a contraction, such as S{subject}/R{repetition}_{label}.csv',
      placeholder: 'labels are in the files',
    }),
  ),
  unit: Type.Optional(
    option.text({
      title: 'Unit',
      description: 'uV, mV or V. A file that states another is converted.',
      placeholder: 'from the file',
      advanced: true,
    }),
  ),
  override: option.flag({ title: 'Rate and unit replace those in the file', default: false, advanced: true }),
  columns: Type.Optional(
    option.text({
      title: 'Channel columns',
      description: 'Names, numbers from 1 and ranges, such as 2-9.',
      placeholder: 'all EMG',
      advanced: true,
    }),
  ),
  targets: Type.Optional(
    option.text({
      title: 'Targets',
      description: 'What a regression model is to estimate: columns, or a variable such as glove.',
      placeholder: 'none',
      advanced: true,
    }),
  ),
  labelColumn: column('Label column'),
  repetitionColumn: column('Repetition column'),
  subjectColumn: column('Subject column'),
  timeColumn: column('Time column'),
  headerLine: Type.Optional(
    option.integer({
      title: 'Header line',
      description: '0 for none.',
      placeholder: 'detect',
      minimum: 0,
      advanced: true,
    }),
  ),
  separator: option.choice(
    { auto: 'Detect', comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', space: 'Spaces', bar: 'Vertical bar' },
    { title: 'Separator', default: 'auto', advanced: true },
  ),
  decimal: option.choice(
    { auto: 'Detect', point: 'Point', comma: 'Comma' },
    { title: 'Decimal mark', default: 'auto', advanced: true },
  ),
  encoding: Type.Optional(
    option.text({
      title: 'Encoding',
      description: 'Such as windows-1251 or gbk.',
      placeholder: 'detect',
      advanced: true,
    }),
  ),
  missing: option.choice(
    { refuse: 'Stop with an error', skip: 'Leave them out as gaps' },
    { title: 'Missing values', default: 'refuse', advanced: true },
  ),
  variable: Type.Optional(
    option.text({
      title: 'Variable, sheet or stream',
      description: 'Where a file holds several, such as trial.emg',
      placeholder: 'detect',
      advanced: true,
    }),
  ),
  includeRest: option.flag({ title: 'Label the rests of BioPatRec', default: false, advanced: true }),
});

/** Relative paths start in the working directory. */
export function readRecordings(
  paths: string[],
  options: ReadingOptions = {},
  context?: Pick<Reading, 'notify' | 'confine'>,
): AsyncIterable<Block> {
  return blocksIn(paths, { options, notify: (text) => context?.notify(text), confine: context?.confine });
}

export const recordingSource: SourceDefinition<typeof schema> = {
  type: 'recording',
  schema,
  blocks({ path, ...options }, context) {
    if (!path) throw new MyographError('BAD_OPTION', 'No recording is chosen. Set option path, or send msg.filename.');
    return readRecordings([context.folder.resolve(path)], options, context);
  },
};
