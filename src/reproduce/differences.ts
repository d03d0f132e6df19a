// Finds which of a paper's data sets the recordings come closest to, and says how they differ from it.
import type { RecordingSet } from '../study/recording-set';
import type { Experiment, Paper } from './paper';

const distinct = <Value>(values: Value[]): Value[] => [...new Set(values)];

export function dataDifferences({ data, protocol }: Experiment, recordings: RecordingSet): string[] {
  const { files, subjects } = recordings.survey;
  const counts: [what: string, ours: (number | undefined)[], theirs: number][] = [
    ['Subjects', [subjects.length], data.subjects],
    ['Channels', files.map(({ channels }) => channels), data.channels],
    ['Sample rate in Hz', files.map(({ sampleRate }) => sampleRate), data.sampleRate],
    ['Gestures', [recordings.labelsOf(protocol).length], data.gestures],
    ['Repetitions', subjects.map(({ repetitions }) => repetitions.size), data.repetitions],
  ];
  const formats = distinct(files.map(({ format }) => format));
  return [
    ...(data.format === undefined ? [`The paper uses ${data.name}, which are not public.`] : []),
    ...(data.format !== undefined && formats.some((format) => format !== data.format)
      ? [`These files are ${formats.join(' and ')} recordings, and the paper uses ${data.name}.`]
      : []),
    ...counts
      .filter(([, ours, theirs]) => ours.some((value) => value !== theirs))
      .map(([what, ours, theirs]) => `${what}: ${distinct(ours).join(' or ')} here, ${theirs} in the paper.`),
  ];
}

/** The first of equals. Recordings in a format of the paper's are compared only with its sets of that format. */
export function closestExperiment({ experiments }: Paper, recordings: RecordingSet): Experiment {
  const alike = experiments.filter(({ data }) => data.format === recordings.survey.files[0].format);
  const distance = (experiment: Experiment): number => dataDifferences(experiment, recordings).length;
  return (alike.length > 0 ? alike : experiments.slice(0, 1)).reduce((a, b) => (distance(b) < distance(a) ? b : a));
}
