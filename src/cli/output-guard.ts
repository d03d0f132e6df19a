// Refuses, before any work is done, an output that would replace an input or a file of another kind.
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { MyographError } from '../base/errors';
import { type FileKind, GRAPH_FILE, MODEL_FILE, requireReplaceable } from '../base/file-kinds';
import { requireReportReplaceable } from '../report/report-files';

/** The files that a command will write. Recordings need no guard, as their writer never overwrites. */
export interface Outputs {
  model?: string;
  graph?: string;
  /** The page; the figures and tables beside it are checked too. */
  report?: string;
  others?: { path: string; kind: FileKind }[];
}

/** The same for every name of one file, whether through a link or in another letter case. */
async function identityOf(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/**
 * `inputs` are the flow, data and model that the command reads. Leave out a model that it may adapt in place:
 * saving keeps the model that it replaces.
 */
export async function guardOutputs(outputs: Outputs, inputs: (string | string[] | undefined)[]): Promise<void> {
  const { model, graph, report, others = [] } = outputs;
  const existing = async (path: string): Promise<string[]> =>
    (await stat(path).catch(() => undefined)) ? [await identityOf(path)] : [];
  const read = new Set((await Promise.all(inputs.flatMap((input) => input ?? []).map(existing))).flat());
  const written = new Set<string>();
  for (const path of [model, graph, report, ...others.map((other) => other.path)].flatMap((name) => name ?? [])) {
    const identity = await identityOf(path);
    if (read.has(identity) || written.has(identity)) {
      const problem = read.has(identity) ? 'the command also reads it' : 'it is named for two outputs';
      throw new MyographError('BAD_OPTION', `Cannot write ${path}: ${problem}. Choose another name.`);
    }
    written.add(identity);
  }
  if (model !== undefined) await requireReplaceable(model, MODEL_FILE);
  if (graph !== undefined) await requireReplaceable(graph, GRAPH_FILE);
  if (report !== undefined) await requireReportReplaceable(report);
  for (const { path, kind } of others) await requireReplaceable(path, kind);
}
