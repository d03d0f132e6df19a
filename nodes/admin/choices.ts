// What the dialogs' pickers offer: serial ports, and files in the data folder.
import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { extname, join, posix } from 'node:path';
import { naturalOrder } from '../../src/base/arrays';
import type { DataFolder } from '../../src/base/data-folder';
import { MyographError } from '../../src/base/errors';
import { isReportTable } from '../../src/base/file-kinds';
import { listPorts } from '../../src/devices/links/ports';
import type { People } from '../../src/people/people';
import { RECORDING_EXTENSIONS } from '../../src/recordings/recognise';
import { isOpenFolder } from '../../src/transfer/stored-files';
import type { Choices } from './answers';

const MAX_CHOICES = 500;
const MAX_FOLDERS = 500;

const EXTENSIONS = new Map([
  ['recording', RECORDING_EXTENSIONS],
  ['model', ['.safetensors']],
  ['graph', ['.json']],
]);

/** Nearest first. Links are not followed, since they may lead out of the data folder. */
async function filesIn({ root }: DataFolder, extensions: string[], withFolders: boolean): Promise<Choices> {
  const choices: Choices['choices'] = [];
  const folders = [''];
  let searched = 0;
  while (searched < Math.min(folders.length, MAX_FOLDERS) && choices.length <= MAX_CHOICES) {
    const folder = folders[searched++];
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch((): Dirent[] => []);
    const files: string[] = [];
    for (const entry of entries.sort((a, b) => naturalOrder(a.name, b.name))) {
      const name = posix.join(folder, entry.name);
      if (!isOpenFolder(name)) continue;
      if (entry.isDirectory()) folders.push(name);
      const fits = entry.isFile() && extensions.includes(extname(name).toLowerCase());
      if (fits && !(await isReportTable(join(root, name)))) files.push(name);
    }
    if (withFolders && folder && files.length > 1) choices.push({ value: folder, detail: `${files.length} files` });
    for (const value of files) choices.push({ value });
  }
  const cut = choices.length > MAX_CHOICES || searched < folders.length;
  return { choices: choices.slice(0, MAX_CHOICES), folder: root, cut };
}

/** A name stands for the chosen person's file where they have one, so theirs are offered under the same names. */
async function filesFor(
  { current, folder, common }: People,
  extensions: string[],
  withFolders: boolean,
): Promise<Choices> {
  const shared = await filesIn(common, extensions, withFolders);
  if (!current) return shared;
  const own = await filesIn(folder, extensions, withFolders);
  const others = shared.choices.filter(({ value }) => !own.choices.some((choice) => choice.value === value));
  const choices = [...own.choices.map(({ value }) => ({ value, detail: current.name })), ...others];
  return { ...shared, choices, cut: shared.cut || own.cut };
}

export async function choicesOf(kind: string, people: People): Promise<Choices> {
  if (kind === 'port') {
    return { choices: (await listPorts()).map(({ path, description }) => ({ value: path, detail: description })) };
  }
  const extensions = EXTENSIONS.get(kind);
  if (extensions && kind === 'graph') return filesIn(people.common, extensions, false);
  if (extensions) return filesFor(people, extensions, kind === 'recording');
  throw new MyographError('BAD_INPUT', `There is no such list. Ask for port, ${[...EXTENSIONS.keys()].join(', ')}.`);
}
