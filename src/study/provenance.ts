// What a reader needs to run an evaluation again: files, checksums, versions, date and command.
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { sha256Of } from '../base/file-content';
import type { RecordingSet } from './recording-set';
import type { FileSurvey } from './survey';

export interface FileRecord extends FileSurvey {
  bytes: number;
  sha256: string;
}

export interface Provenance {
  command: string;
  /** ISO 8601, in UTC. */
  date: string;
  versions: Record<string, string>;
  files: FileRecord[];
}

const { version, dependencies } = require('../../../package.json') as {
  version: string;
  dependencies: Record<string, string>;
};

export const VERSIONS: Record<string, string> = {
  Myograph: version,
  'Node.js': process.versions.node,
  'TensorFlow.js': dependencies['@tensorflow/tfjs-core'],
  System: `${process.platform} ${process.arch}`,
};

async function recordOf(file: FileSurvey): Promise<FileRecord> {
  return { ...file, bytes: (await stat(file.path)).size, sha256: await sha256Of(file.path) };
}

/** A WFDB header holds no samples, so its signal file counts too. */
export function withSignalFile(path: string): string[] {
  const signal = path.replace(/\.hea$/i, '.dat');
  return signal !== path && existsSync(signal) ? [path, signal] : [path];
}

/** As a POSIX shell would need it, without the credentials of an address. */
export function commandLineOf(words: string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['myograph', ...words.map((word) => quoted(word.replace(/(rediss?:\/\/).*@/, '$1')))].join(' ');
}

export async function provenanceOf(sets: RecordingSet[], words: string[]): Promise<Provenance> {
  const files = new Map<string, FileRecord>();
  for (const file of sets.flatMap(({ survey }) => survey.files)) {
    for (const path of withSignalFile(file.path))
      files.set(path, files.get(path) ?? (await recordOf({ ...file, path })));
  }
  return {
    command: commandLineOf(words),
    date: new Date().toISOString(),
    versions: VERSIONS,
    files: [...files.values()],
  };
}
