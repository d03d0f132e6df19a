// Checks an uploaded recording, model or report, and says what it would replace.
import { mkdir, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { renameWithRetries } from '../base/atomic-file';
import { MyographError } from '../base/errors';
import { isOfKind, MODEL_FILE, REPORT_PAGE, requireReplaceable } from '../base/file-kinds';
import { stampOf } from '../base/file-stamp';
import { ModelRecord } from '../calibration/model-record';
import type { Model } from '../models/model';
import { loadModel } from '../models/model-file';
import { examineRecording } from './check-recording';
import { type Arrival, type CheckedUpload, counted } from './checked-upload';

interface Place {
  path: string;
  name: string;
  /** When the file that is there now was written. */
  takenSince?: string;
  takenBytes?: number;
  /** Refuses if the user has agreed to replace something other than what is there by now. */
  requireUnchanged(): Promise<void>;
}

async function placeFor({ path: waiting, people, owner, destination }: Arrival, usualFolder: string): Promise<Place> {
  const folder = owner ? people.folderOf(owner) : people.common;
  const path = destination ?? folder.confine(`${usualFolder}/${basename(waiting)}`);
  const name = folder.nameOf(path) ?? path;
  const [stamp, stats] = await Promise.all([stampOf(path), stat(path).catch(() => undefined)]);
  if (stats?.isDirectory()) throw new MyographError('BAD_FILE', `${name} is a folder. Rename the file first.`);
  async function requireUnchanged(): Promise<void> {
    if (owner) await people.find(owner.id);
    if ((await stampOf(path)) === stamp) return;
    throw new MyographError('BUSY', `${name} has changed since the check, so it is left as it is. Upload again.`);
  }
  return { path, name, takenSince: stats?.mtime.toISOString().slice(0, 10), takenBytes: stats?.size, requireUnchanged };
}

function byMoving(from: string, place: Place): Omit<CheckedUpload, 'holds' | 'warnings'> {
  return {
    name: place.name,
    question: place.takenSince && `${place.name} has been here since ${place.takenSince}. Replace it for good?`,
    async putInPlace(): Promise<void> {
      await place.requireUnchanged();
      await mkdir(dirname(place.path), { recursive: true });
      await renameWithRetries(from, place.path);
    },
  };
}

export async function checkRecording(arrival: Arrival): Promise<CheckedUpload> {
  const place = await placeFor(arrival, 'recordings');
  const found = await examineRecording(arrival.path, dirname(place.path), place.takenSince !== undefined);
  const [{ size }, { takenBytes = 0 }] = [await stat(arrival.path), place];
  // A table that was cut short reads like a whole one.
  if (size < takenBytes) {
    found.warnings.push(
      `It has ${Math.floor((100 * size) / takenBytes)} % of the size of the file there now, so it may be cut short.`,
    );
  }
  return { ...found, ...byMoving(arrival.path, place) };
}

export async function checkReport(arrival: Arrival): Promise<CheckedUpload> {
  if (!(await isOfKind(arrival.path, REPORT_PAGE))) {
    throw new MyographError('BAD_FILE', 'This is not a whole Myograph report. Choose a page that Myograph has made.');
  }
  const place = await placeFor(arrival, 'reports');
  await requireReplaceable(place.path, REPORT_PAGE);
  return { holds: 'It is a Myograph report.', warnings: [], ...byMoving(arrival.path, place) };
}

const signalOf = ({ input }: Model): string => `${counted(input.channels, 'channel')} at ${input.sampleRate} Hz`;

function differences(model: Model, earlier?: Model): string[] {
  if (!earlier) return [];
  const lost = earlier.gestures.filter((gesture) => !model.gestures.includes(gesture));
  return [
    ...(signalOf(model) === signalOf(earlier) ? [] : [`The model there now is for ${signalOf(earlier)}.`]),
    ...(lost.length > 0 ? [`Only the model there now knows ${lost.join(', ')}.`] : []),
  ];
}

export async function checkModelFile(arrival: Arrival): Promise<CheckedUpload> {
  const model = await loadModel(arrival.path);
  const place = await placeFor(arrival, 'models');
  await requireReplaceable(place.path, MODEL_FILE);
  const whose = arrival.owner ? ` of "${arrival.owner.name}"` : '';
  return {
    name: place.name,
    holds: `It is a model of the kind ${model.kind}, for ${signalOf(model)}, and knows ${model.gestures.join(', ')}.`,
    question:
      place.takenSince &&
      `Put it in use in place of the model ${place.name}${whose}? That one is kept as a version, and Restore brings it back.`,
    warnings: differences(model, await loadModel(place.path).catch(() => undefined)),
    async putInPlace(): Promise<void> {
      await place.requireUnchanged();
      const provenance = { origin: 'uploaded', date: new Date().toISOString(), people: [], problems: [] };
      await new ModelRecord(place.path).putInUse(arrival.path, provenance);
    },
  };
}
