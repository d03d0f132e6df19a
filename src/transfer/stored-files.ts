// The recordings, models and reports in a folder. Nothing else is listed, and so nothing else can be downloaded.
import { lstat } from 'node:fs/promises';
import { basename, extname, posix } from 'node:path';
import type { DataFolder } from '../base/data-folder';
import { MyographError } from '../base/errors';
import { isOfKind, isReportTable, REPORT_PAGE, REPORT_PICTURE } from '../base/file-kinds';
import { filesUnder } from '../base/files-under';
import { RECORD_SUFFIX } from '../calibration/model-record';
import { IN_PERSONS_FOLDER } from '../people/person';
import { RESULTS_FOLDER } from '../people/results';
import { RECORDING_EXTENSIONS } from '../recordings/recognise';

export type StoredKind = 'recording' | 'model' | 'report';

export interface StoredFile {
  kind: StoredKind;
  /** From the folder, with "/" between folders. */
  name: string;
  bytes: number;
  changedAt: string;
}

export const MODEL_EXTENSION = '.safetensors';
/** With WFDB's signal files, which are read through their header. */
export const RECORDING_FILE_EXTENSIONS: string[] = [...RECORDING_EXTENSIONS, '.dat'];
const MAX_SEARCHED = 5000;

const isHidden = (name: string): boolean => basename(name).startsWith('.');
/** False for what nodes keep for themselves, and for a person's folder within the common one. */
export const isOpenFolder = (name: string): boolean =>
  !(isHidden(name) || name === 'state' || IN_PERSONS_FOLDER.test(name) || name.endsWith(RECORD_SUFFIX));

async function kindOf(name: string, path: string): Promise<StoredKind | undefined> {
  const extension = extname(name).toLowerCase();
  if (extension === MODEL_EXTENSION) return 'model';
  if (extension === '.html' || extension === '.svg') {
    return (await isOfKind(path, extension === '.html' ? REPORT_PAGE : REPORT_PICTURE)) ? 'report' : undefined;
  }
  if (!RECORDING_FILE_EXTENSIONS.includes(extension)) return undefined;
  return name.startsWith(`${RESULTS_FOLDER}/`) || (await isReportTable(path)) ? 'report' : 'recording';
}

async function describe(folder: DataFolder, name: string): Promise<StoredFile | undefined> {
  const path = folder.resolve(name);
  const kind = isHidden(name) ? undefined : await kindOf(name, path);
  const stats = kind && (await lstat(path).catch(() => undefined));
  return kind && stats?.isFile() ? { kind, name, bytes: stats.size, changedAt: stats.mtime.toISOString() } : undefined;
}

/** Newest first. `cut` says that the folder has too many files to look at all. */
export async function storedFilesIn(folder: DataFolder): Promise<{ files: StoredFile[]; cut: boolean }> {
  const files: StoredFile[] = [];
  let searched = 0;
  for await (const name of filesUnder(folder.root, isOpenFolder)) {
    if (++searched > MAX_SEARCHED) break;
    const file = await describe(folder, name);
    if (file) files.push(file);
  }
  return { files: files.sort((a, b) => b.changedAt.localeCompare(a.changedAt)), cut: searched > MAX_SEARCHED };
}

/** For a name from a request. */
export async function storedFile(folder: DataFolder, given: unknown): Promise<StoredFile & { path: string }> {
  const path = folder.confine(given);
  const name = folder.nameOf(path) ?? '';
  const parts = name.split('/');
  const folders = parts.slice(1).map((_, index) => posix.join(...parts.slice(0, index + 1)));
  const file = folders.every(isOpenFolder) && (await describe(folder, name));
  if (file) return { ...file, path };
  throw new MyographError(
    'BAD_INPUT',
    'There is no recording, model or report of that name. Choose one from the list.',
  );
}
