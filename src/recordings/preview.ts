// How a file or a folder is read, as the dialog of emg-recording shows it. It reads for a moment only.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import type { OpenRecording } from './open';
import { patternIn } from './pattern-advice';
import { type ListedRecording, recordingsIn } from './read';
import type { ColumnChoice, Reading, Stretch } from './recording';
import { type RecordingSummary, summaryOf } from './summary';

const READING_MS = 1500;
const TRACE_POINTS = 125;
/** Traces are one second long, or this many samples where the rate is unknown. */
const TRACE_SAMPLES = { unknownRate: 1000, most: 20_000 };

export interface Trace {
  lowest: number;
  highest: number;
  /** The lowest and the highest value of each step in turn, from 0 to 100. */
  levels: number[];
}

export interface RecordingPreview {
  /** Absent where the reading was refused. */
  summary?: RecordingSummary;
  /** The summary is of the start only. */
  partial: boolean;
  refusal?: string;
  notes: string[];
  /** One that fits the names of a folder's files. */
  pattern?: string;
  /** This and the traces are of the first file. */
  choice?: ColumnChoice;
  traces: Trace[];
  traceSamples: number;
}

function traceOf(values: number[]): Trace {
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const level = (value: number): number =>
    highest > lowest ? Math.round((100 * (value - lowest)) / (highest - lowest)) : 50;
  const step = Math.ceil(values.length / TRACE_POINTS);
  const levels = range(Math.ceil(values.length / step)).flatMap((point) => {
    const part = values.slice(point * step, (point + 1) * step);
    return [level(Math.min(...part)), level(Math.max(...part))];
  });
  return { lowest, highest, levels };
}

export async function previewRecording(path: string, reading: Omit<Reading, 'notify'>): Promise<RecordingPreview> {
  const preview: RecordingPreview = { partial: false, notes: [], traces: [], traceSamples: 0 };
  const deadline = performance.now() + READING_MS;
  let series: number[][] | undefined;

  async function* briefly(recording: OpenRecording): AsyncGenerator<Stretch> {
    const traced = series ? [] : recording.channelNames.map((): number[] => []);
    series ??= traced;
    preview.choice ??= recording.choice;
    const wanted = Math.min(Math.ceil(recording.sampleRate ?? TRACE_SAMPLES.unknownRate), TRACE_SAMPLES.most);
    for await (const stretch of recording.stretches()) {
      const count = Math.min(stretch.values.length, (wanted - (traced[0]?.length ?? wanted)) * traced.length);
      for (let at = 0; at < count; at++) traced[at % traced.length].push(stretch.values[at]);
      yield stretch;
      preview.partial = count === 0 && performance.now() > deadline;
      if (preview.partial) return;
    }
  }

  async function* recordings(): AsyncGenerator<ListedRecording> {
    const notify = (text: string): number => preview.notes.push(text);
    for await (const recording of recordingsIn([path], { ...reading, notify }, briefly)) {
      yield recording;
      if (preview.partial) return;
    }
  }

  try {
    preview.summary = await summaryOf(recordings(), 0, []);
  } catch (error) {
    if (!(error instanceof MyographError)) throw error;
    preview.refusal = error.message;
  }
  const traceSamples = series?.[0].length ?? 0;
  const pattern = [preview.refusal ?? '', ...preview.notes].map(patternIn).find(Boolean);
  return { ...preview, pattern, traceSamples, traces: series && traceSamples > 0 ? series.map(traceOf) : [] };
}
