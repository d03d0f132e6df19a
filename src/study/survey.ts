// One pass over recordings that keeps no signal: who is in them, in which files, with which labels.
import { MyographError } from '../base/errors';
import { recordingsIn } from '../recordings/read';
import type { Reading } from '../recordings/recording';

export interface FileSurvey {
  path: string;
  format: string;
  channels: number;
  sampleRate?: number;
}

export interface SubjectSurvey {
  name: string;
  files: Set<string>;
  /** Samples times channels. */
  values: number;
  labels: Set<string>;
  repetitions: Set<number>;
  /** The places of their first and last stretch among those of all subjects. */
  first: number;
  last: number;
}

export interface Survey {
  files: FileSurvey[];
  /** Those with labelled signal, in the order in which they first occur. */
  subjects: SubjectSurvey[];
}

export async function surveyOf(paths: string[], reading: Reading, afterFile: () => void): Promise<Survey> {
  const files: FileSurvey[] = [];
  const subjects = new Map<string, SubjectSurvey>();
  let place = 0;
  for await (const { path, format, channelNames, sampleRate, stretches } of recordingsIn(paths, reading)) {
    files.push({ path, format, channels: channelNames.length, sampleRate });
    for await (const { values, subject: name = '1', label, repetition } of stretches()) {
      const subject: SubjectSurvey = subjects.get(name) ?? {
        name,
        files: new Set(),
        values: 0,
        labels: new Set(),
        repetitions: new Set(),
        first: place,
        last: place,
      };
      subjects.set(name, subject);
      subject.files.add(path);
      subject.values += values.length;
      subject.last = place++;
      if (label === undefined) continue;
      subject.labels.add(label);
      if (repetition !== undefined) subject.repetitions.add(repetition);
    }
    afterFile();
  }
  const labelled = [...subjects.values()].filter(({ labels }) => labels.size > 0);
  if (labelled.length > 0) return { files, subjects: labelled };
  throw new MyographError(
    'BAD_INPUT',
    'There are no labelled windows, as the recordings have no labels. Use a recording with labels, or give --pattern.',
  );
}
