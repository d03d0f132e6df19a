// What the sidebar may see of the deployed nodes, and tell them.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { DataFolder } from '../../src/base/data-folder';
import { MyographError } from '../../src/base/errors';
import { isOfKind, REPORT_PAGE } from '../../src/base/file-kinds';
import { type RunningNode, runningNodes } from '../shared/running-nodes';
import type { TrainerView } from '../shared/views';
import type { Report, Snapshot } from './answers';

function running(id: string): RunningNode {
  const found = runningNodes.get(id);
  if (!found) throw new MyographError('BAD_INPUT', 'That node is not running. Deploy the flow, and try again.');
  return found;
}

/** `channel` is the one that a scope is to draw. */
export async function snapshot(shownIds: string[], channel: number): Promise<Snapshot> {
  await Promise.all(shownIds.map((id) => runningNodes.get(id)?.prepareView?.()));
  const nodes = [...runningNodes].map(([id, { node, commands }]) => ({
    id,
    type: node.type,
    name: node.name ?? '',
    flow: node.z ?? '',
    commands,
  }));
  const views = [...new Set(shownIds)].flatMap((id) => {
    const view: ((channel: number) => object) | undefined = runningNodes.get(id)?.view;
    return view ? [[id, view(channel)]] : [];
  });
  return { nodes, views: Object.fromEntries(views) };
}

export function command(id: string, word: unknown, version?: unknown): void {
  const { node, commands } = running(id);
  if (typeof word !== 'string' || !commands.includes(word)) {
    throw new MyographError(
      'BAD_INPUT',
      `That is not a command of ${node.type}. It knows ${commands.join(', ') || 'none'}.`,
    );
  }
  node.receive({ payload: word, ...(typeof version === 'number' && { version }) });
}

/** The node names the file, so a request cannot choose one. */
export async function reportOf(id: string, folder: DataFolder): Promise<Report> {
  const { report }: Partial<TrainerView> = running(id).view?.() ?? {};
  if (!report) throw new MyographError('BAD_INPUT', 'That node has no report yet. Train or evaluate first.');
  const path = folder.confine(report);
  // The name may have come with an imported person.
  if (!(await isOfKind(path, REPORT_PAGE))) {
    throw new MyographError('BAD_FILE', `The report ${report} cannot be read. Train or evaluate again.`);
  }
  return { name: basename(report), html: await readFile(path, 'utf8') };
}
