// Reads the start of a recording for the dialog of emg-recording, with the options as they stand there.

import { MyographError } from '../../src/base/errors';
import { isRecord } from '../../src/base/json';
import { optionsFromConfig } from '../../src/base/options';
import type { People } from '../../src/people/people';
import { recordingSource } from '../../src/pipeline/sources/recording';
import { previewRecording, type RecordingPreview } from '../../src/recordings/preview';
import { runningNodes } from '../shared/running-nodes';

const MAX_NOTES = 8;

/** A request may not lead out of the data folder, but the author of a flow may, and has done so by deploying it. */
function isDeployed(path: string): boolean {
  return [...runningNodes.values()].some(
    ({ node, options }) => node.type === 'emg-recording' && 'path' in options && options.path === path,
  );
}

export async function recordingPreview(config: unknown, people: People): Promise<RecordingPreview> {
  const folder = people.common;
  const { path = '', ...options } = optionsFromConfig(recordingSource.schema, isRecord(config) ? config : {});
  if (!path) throw new MyographError('BAD_OPTION', 'No recording is chosen. Set option path.');
  const confine = isDeployed(path) ? undefined : (name: string): string => folder.confine(name);
  try {
    confine?.(path);
  } catch {
    throw new MyographError(
      'BAD_INPUT',
      'A recording outside the data folder is shown here once the node is deployed with it.',
    );
  }
  const location = people.ownOrNamed(folder.resolve(path));
  const preview = await previewRecording(location, { options, confine });
  // The dialog shows the path already, and a folder's files mostly have the same notes.
  const short = (text: string): string => text.replace(`${location}: `, '').replaceAll(`${folder.root}/`, '');
  const notes = new Map(preview.notes.toReversed().map((note) => [note.replace(/^.*?: /, ''), short(note)]));
  return {
    ...preview,
    refusal: preview.refusal && short(preview.refusal),
    notes: [...notes.values()].reverse().slice(0, MAX_NOTES),
  };
}
