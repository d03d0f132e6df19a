// Lists the files that the user's paths lead to, in natural order.
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, relative, resolve, sep } from 'node:path';
import { groupBy, naturalOrder } from '../base/arrays';
import { MyographError } from '../base/errors';
import { isReportTable } from '../base/file-kinds';
import type { Annotation } from '../signal/signal';
import { MAX_FILES, MAX_NESTING, requireWithin } from './limits';
import { faultIn } from './open';
import { pathMatcher } from './path-pattern';
import { patternAdvice } from './pattern-advice';
import { listed, optionName, type Reading } from './recording';

const OTHER_NAMES =
  /^(readme|licen[sc]e|copying|changes|changelog|citation|records$|sha\d+sums|md5sums|thumbs\.db|desktop\.ini)|(^participants|_(channels|events|electrodes|scans))\.tsv$|\.(md|rst|json|ya?ml|xml|html?|pdf|docx?|png|jpe?g|gif|svg|py|m|r|js|sh|ipynb|log|tmp|safetensors)$/i;

export interface ListedFile {
  path: string;
  /** Its shortest name that no other file has, without the extension. */
  name: string;
  /** Found in a folder, not named by the user. */
  found: boolean;
  /** What the path pattern says, if there is one. */
  annotation?: Annotation;
}

async function walk(folder: string, above: string[], files: string[], confine: Reading['confine']): Promise<void> {
  confine?.(folder);
  const real = await realpath(folder);
  // A link may lead back up.
  if (above.includes(real)) return;
  requireWithin(above.length, MAX_NESTING, 'levels of folders', 'Name a folder nearer the recordings');
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !/^(\.|__MACOSX$)/.test(name));
  for (const entry of entries.sort((a, b) => naturalOrder(a.name, b.name))) {
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) await walk(path, [...above, real], files, confine);
    else files.push(path);
    requireWithin(files.length, MAX_FILES, 'files', 'Name a folder nearer the recordings');
  }
}

/** A WFDB signal file is read through its header. */
function headerFor(path: string): string {
  const header = path.replace(/\.dat$/i, '.hea');
  return header !== path && existsSync(header) ? header : path;
}

async function reportTablesAmong(paths: string[]): Promise<string[]> {
  const tables: string[] = [];
  for (const path of paths) if (await isReportTable(path)) tables.push(path);
  return tables;
}

/** Files of one name in different folders get as much of their path as tells them apart. */
function tellApart(files: ListedFile[]): void {
  for (const alike of groupBy(files, ({ name }) => name).values()) {
    if (alike.length === 1) continue;
    const paths = alike.map(({ path }) => resolve(path).split(sep));
    const shared = paths[0].findIndex((part, index) => paths.some((path) => path[index] !== part));
    alike.forEach((file, index) => {
      file.name = paths[index].slice(shared).join('/');
    });
  }
}

export async function listFiles(paths: string[], { options, notify, confine }: Reading): Promise<ListedFile[]> {
  const match = options.pattern ? pathMatcher(options.pattern) : undefined;
  const files = new Map<string, ListedFile>();
  const skippedTables: string[] = [];
  for (const given of paths) {
    const inside: string[] = [];
    let found: boolean;
    try {
      found = (await stat(given)).isDirectory();
      if (found) await walk(given, [], inside, confine);
    } catch (error) {
      throw faultIn(given, error);
    }
    const shown = (path: string): string => relative(given, path) || path;
    // Files that are skipped count too, since a header may name them.
    if (confine) for (const path of found ? inside : [headerFor(given)]) confine(path);
    const all = [...new Set((found ? inside : [given]).map(headerFor))];
    const wanted = new Set(all.filter((path) => (match ? match(path) : !found || !OTHER_NAMES.test(basename(path)))));
    // Also when named, since a shell's *.csv names them along with the recordings.
    const tables = await reportTablesAmong(all);
    for (const table of tables) wanted.delete(table);
    const others = listed(all.filter((path) => !wanted.has(path) && !tables.includes(path)).map(shown));
    if (wanted.size === 0 && match && others) {
      const names = all
        .filter((path) => !OTHER_NAMES.test(basename(path)))
        .map((path) => shown(path).split(sep).join('/'));
      const advice = patternAdvice(names, options.pattern?.includes('{label}') === true);
      const problem = `No path fits ${optionName('pattern')}. Make it fit the end of: ${others}.`;
      throw new MyographError('BAD_OPTION', advice ? `${problem} ${advice}` : problem);
    }
    if (others) notify(`Skipped in ${given}, as ${match ? 'not fitting the pattern' : 'no recordings'}: ${others}.`);
    skippedTables.push(...tables);
    for (const path of wanted) {
      const name = basename(path).replace(/(?<=.)(\.[^.]*)?(\.gz)?$/i, '');
      files.set(resolve(path), { path, name, found, annotation: match?.(path) });
    }
  }
  if (skippedTables.length > 0) notify(`Skipped, as tables of a report: ${listed(skippedTables)}.`);
  tellApart([...files.values()]);
  return [...files.values()];
}
