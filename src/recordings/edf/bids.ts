// The tables that BIDS keeps beside sub-01_task-grip_emg.edf: its events, and the types of its channels.
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../../base/errors';
import { InputFile } from '../byte-source';
import { MAX_SPANS, requireWithin } from '../limits';
import { optionName, type Reading, refuse } from '../recording';
import { Cells } from '../table/cells';
import { isBlank } from '../table/line-kinds';
import { linesOf } from '../table/lines';
import type { Event } from './annotations';

const RECORDING_NAME = /^(sub-([a-z\d+]+)(?:_.*)?)_(?:emg|eeg|ieeg)\.[eb]df(?:\.gz)?$/i;

type Row = Record<string, string | undefined>;

/** A table may be shared by the recordings of several devices, and then lacks their part of the name. */
async function tableBeside(
  path: string,
  kind: string,
  { confine }: Reading,
): Promise<{ name: string; rows: Row[] } | undefined> {
  const [, stem] = RECORDING_NAME.exec(basename(path)) ?? [];
  for (const shared of stem ? [stem, stem.replace(/_recording-[^_]+/, '')] : []) {
    const name = `${shared}_${kind}.tsv`;
    const beside = join(dirname(path), name);
    confine?.(beside);
    const file = await InputFile.open(beside).catch((error: unknown) => {
      if (!hasCode(error, 'ENOENT')) throw error;
    });
    if (!file) continue;
    const splitter = new Cells('\t');
    const rows: string[][] = [];
    try {
      for await (const lines of linesOf(file)) {
        for (const line of lines) if (!isBlank(line)) rows.push(splitter.load(line.text).texts());
        requireWithin(rows.length, MAX_SPANS, `rows in ${name}`, 'Split the recording');
      }
    } finally {
      await file.close();
    }
    const [titles, ...others] = rows;
    return { name, rows: others.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at]]))) };
  }
  return undefined;
}

export const bidsSubject = (path: string): string | undefined => RECORDING_NAME.exec(basename(path))?.[2];

/** By the channel's name. */
export async function bidsChannelTypes(
  path: string,
  reading: Reading,
): Promise<Map<string | undefined, string | undefined>> {
  return new Map((await tableBeside(path, 'channels', reading))?.rows.map(({ name, type }) => [name, type]));
}

/** Undefined unless there are events with the column that `labelColumn` names, or with a usual one. */
export async function bidsEvents(path: string, reading: Reading): Promise<Event[] | undefined> {
  const { options, notify } = reading;
  const table = await tableBeside(path, 'events', reading);
  if (!table) return undefined;
  const { name, rows } = table;
  const isFilled = (cell = ''): boolean => cell !== '' && cell !== 'n/a';
  const column = (options.labelColumn ? [options.labelColumn] : ['trial_type', 'value', 'label']).find((title) =>
    rows.some((row) => Object.hasOwn(row, title) && isFilled(row[title])),
  );
  const fix = `For another of its columns, set ${optionName('labelColumn')}`;
  notify(column ? `Its labels are the ${column} in ${name}.` : `No labels were found in ${name}. ${fix}.`);
  if (!column) return undefined;
  return rows.flatMap((row, index) => {
    if (!isFilled(row[column]) || row.onset === 'n/a') return [];
    const [onset, seconds] = [Number(row.onset || Number.NaN), isFilled(row.duration) ? Number(row.duration) : 0];
    if (!Number.isFinite(onset + seconds))
      refuse(`Event ${index + 1} in ${name} has no onset or duration in seconds. Correct it.`);
    return [{ onset, seconds, text: row[column] ?? '' }];
  });
}
