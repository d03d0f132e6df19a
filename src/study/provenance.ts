// What a reader needs to run an evaluation again: files, checksums, versions, date and command.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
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
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of createReadStream(file.path) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { ...file, bytes, sha256: hash.digest('hex') };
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
