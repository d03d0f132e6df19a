// Tells by its content whether a file is one of those that Myograph writes again and again, and so may replace.
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { MyographError } from './errors';

export interface FileKind {
  noun: string;
  /** `text` is the file's start and end, one character a byte. */
  recognises(text: string, name: string): boolean;
}

const START_BYTES = 64 * 1024;
const END_BYTES = 1024;

const SAFETENSORS_START = /^[\s\S]{4}\0{4}\{/;

export const MODEL_FILE: FileKind = {
  noun: 'model',
  recognises(text, name) {
    if (SAFETENSORS_START.test(text)) return /"format": ?"myograph-model"/.test(text);
    // A model whose header is destroyed has only its name left, and training again is its remedy.
    return /\.safetensors(\.previous)?$/i.test(name) || text.includes('{"__metadata__":{"format":"myograph-model"');
  },
};

export const GRAPH_FILE: FileKind = {
  noun: 'graph',
  recognises: (text) => /^\s*\{/.test(text) && /"format":\s*"myograph-graph"/.test(text),
};

export const REPORT_PAGE: FileKind = {
  noun: 'report',
  recognises: (text) => /^\s*<!doctype html>/i.test(text) && text.includes('<footer>Made with Myograph'),
};

export const REPORT_FIGURES: FileKind = {
  noun: "report's figures file",
  recognises: (text) => /^\{\s*"version":\s*\d+,\s*"title":/.test(text),
};

export const REPORT_PICTURE: FileKind = {
  noun: "report's picture",
  recognises: (text) => /^<svg [^>]*><desc>Made with Myograph</.test(text),
};

/** The tables that a report NAME.html may have beside it as NAME.<table>.csv, each with its first columns. */
export const REPORT_TABLES = {
  summary: 'model,split,',
  subjects: 'model,subject,',
  folds: 'model,subject,',
  outputs: 'model,subject,',
  gestures: 'model,gesture,',
  confusion: 'model,truth,',
  rejection: 'model,',
  epochs: 'model,subject,',
  pairs: 'first,second,',
  embedding: 'model,',
  relevance: 'model,gesture,',
  'relevance-over-time': 'model,gesture,',
  networks: 'model,gesture,',
  spread: 'model,gesture,',
  paper: 'table,row,',
  edges: 'source,target,',
  sweep: 'edges,choice,',
  electrodes: 'channel,separation,',
  contractions: 'stream,gesture,',
  labels: 'label,seconds,',
  decisions: 'stream,sample,',
} as const;

/** A table that is not listed there would be taken for a recording. */
export type ReportTable = keyof typeof REPORT_TABLES;

function firstColumnsFor(name: string): string | undefined {
  const [, table = ''] = /\.([^.]+)\.csv$/.exec(name) ?? [];
  return Object.hasOwn(REPORT_TABLES, table) ? REPORT_TABLES[table as ReportTable] : undefined;
}

export const REPORT_TABLE: FileKind = {
  noun: "report's table",
  recognises(text, name) {
    const columns = firstColumnsFor(name);
    // A spreadsheet may have saved it again, with a byte-order mark or semicolons.
    return (
      columns !== undefined &&
      text
        .replace(/^\xef\xbb\xbf/, '')
        .replaceAll(';', ',')
        .startsWith(columns)
    );
  },
};

async function startAndEndOf(path: string, size: number): Promise<string> {
  const file = await open(path);
  try {
    const startBytes = Math.min(size, START_BYTES);
    const endBytes = Math.min(size - startBytes, END_BYTES);
    const bytes = Buffer.alloc(startBytes + endBytes);
    await file.read(bytes, 0, startBytes, 0);
    if (endBytes > 0) await file.read(bytes, startBytes, endBytes, size - endBytes);
    return bytes.toString('latin1');
  } finally {
    await file.close();
  }
}

/** False for whatever is missing, unreadable or not a plain file. */
export async function isOfKind(path: string, kind: FileKind): Promise<boolean> {
  try {
    const stats = await stat(path);
    return stats.isFile() && kind.recognises(await startAndEndOf(path, stats.size), basename(path));
  } catch {
    return false;
  }
}

/** Opens only files whose name fits, so it is cheap enough for every file of a folder. */
export async function isReportTable(path: string): Promise<boolean> {
  return firstColumnsFor(basename(path)) !== undefined && isOfKind(path, REPORT_TABLE);
}

/** Refuses unless the name is free, or holds an empty file or an earlier file of this kind. */
export async function requireReplaceable(path: string, kind: FileKind): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats || (stats.isFile() && stats.size === 0) || (await isOfKind(path, kind))) return;
  const problem = stats.isDirectory() ? 'it is a folder' : `the file there is not a Myograph ${kind.noun}`;
  throw new MyographError('BAD_FILE', `Cannot write ${path}: ${problem}, so it is left as it is. Choose another name.`);
}
