// Reads an uploaded recording to its end, away from the event loop.
import { copyFile, link, readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { hasCode, messageOf, type PackedError, unpackError } from '../base/errors';
import { startThread } from '../base/thread';
import type { RecordingSummary } from '../recordings/summary';
import { counted, type Findings } from './checked-upload';

/** WFDB's signal files and the tables of BIDS, which mean nothing by themselves. */
const COMPANION = /\.dat$|_(channels|events)\.tsv$/i;
/** A refusal that an option of emg-recording can lift names that option and its flag. */
const NAMES_AN_OPTION = /\boption \w+ \(--/;
const MAX_NOTES = 4;

function summaryInBackground(path: string): Promise<RecordingSummary> {
  return new Promise((resolve, reject) => {
    const worker = startThread(join(__dirname, 'recording-check-thread.js'), path, reject);
    worker.on('message', (answer: { summary: RecordingSummary } | { error: PackedError }) =>
      'error' in answer ? reject(unpackError(answer.error)) : resolve(answer.summary),
    );
  });
}

async function linkCompanions(path: string, folder: string): Promise<void> {
  if (!/\.hea$|_emg\.[eb]df$/i.test(path)) return;
  for (const name of await readdir(folder).catch(() => [])) {
    const [from, to] = [join(folder, name), join(dirname(path), name)];
    if (COMPANION.test(name)) await link(from, to).catch(() => copyFile(from, to));
  }
}

/** `folder` is where it will lie. A file that cannot be read as it is never replaces another. */
export async function examineRecording(
  path: string,
  folder: string,
  replaces: boolean,
): Promise<Pick<Findings, 'holds' | 'warnings'>> {
  if (COMPANION.test(basename(path))) {
    return { holds: 'It is part of another recording, and is checked when that is uploaded.', warnings: [] };
  }
  await linkCompanions(path, folder);
  try {
    const { channels, samples, sampleRate, labels, notes } = await summaryInBackground(path);
    const length = sampleRate
      ? `${(samples / sampleRate).toFixed(1)} s at ${sampleRate} Hz`
      : `${counted(samples, 'sample')} at a rate that it does not state`;
    const holds = `It has ${counted(channels, 'channel')}, ${length}, and ${counted(Object.keys(labels).length, 'label')}.`;
    return { holds, warnings: notes.slice(0, MAX_NOTES) };
  } catch (error) {
    if (replaces || hasCode(error, 'WORKER') || !NAMES_AN_OPTION.test(messageOf(error))) throw error;
    return {
      holds: 'It needs a setting of emg-recording, so it was not read to its end.',
      warnings: [messageOf(error)],
    };
  }
}
