// The file in which a pruned graph or a choice of electrodes is kept. Channels count from 0.
import { readFileSync, type Stats, statSync } from 'node:fs';
import { writeAtomically } from '../base/atomic-file';
import { hasCode, MyographError, messageOf } from '../base/errors';
import { GRAPH_FILE, requireReplaceable } from '../base/file-kinds';
import { isRecord } from '../base/json';
import { validator } from '../base/validator';
import type { Layout } from '../signal/graph-types';
import { layoutSchema } from '../signal/payload';
import { MAX_CHANNELS } from '../signal/signal';

const FORMAT = 'myograph-graph';
const VERSION = 1;
const MAX_BYTES = 16 * 2 ** 20;

export interface ScoredEdge {
  source: number;
  target: number;
  score: number;
}

export interface SavedGraph {
  nodes: number;
  layout?: Layout;
  /** The directed edges that were kept. */
  edges: ScoredEdge[];
  /** The channels that were chosen. */
  electrodes?: number[];
}

export interface GraphFile extends SavedGraph {
  format: typeof FORMAT;
  version: typeof VERSION;
}

const channel = { type: 'integer', minimum: 0 };
const hasGraphFields = validator().compile<GraphFile>({
  type: 'object',
  required: ['version', 'nodes', 'edges'],
  properties: {
    version: { const: VERSION },
    nodes: { type: 'integer', minimum: 1, maximum: MAX_CHANNELS },
    layout: layoutSchema,
    edges: {
      type: 'array',
      items: {
        type: 'object',
        required: ['source', 'target', 'score'],
        properties: { source: channel, target: channel, score: { type: 'number' } },
      },
    },
    electrodes: { type: 'array', minItems: 1, uniqueItems: true, items: channel },
  },
});

function refuse(path: string, problem: string, fix = 'Save it again with emg-pruner or myograph prune'): never {
  throw new MyographError('BAD_FILE', `The graph file ${path} ${problem}. ${fix}.`);
}

function checked(content: unknown, path: string): GraphFile {
  if (!isRecord(content) || content.format !== FORMAT) refuse(path, 'is not a Myograph graph');
  if (Number(content.version) > VERSION) refuse(path, 'is from a newer Myograph', 'Upgrade @myograph/node-red');
  if (!hasGraphFields(content)) {
    const { instancePath, message } = hasGraphFields.errors?.[0] ?? {};
    refuse(path, `is damaged: ${instancePath || 'it'} ${message}`);
  }
  const { nodes, layout, edges, electrodes = [] } = content;
  const named = [...edges.flatMap(({ source, target }) => [source, target]), ...electrodes, ...(layout?.cells ?? [])];
  if (named.some((index) => index >= nodes)) refuse(path, `names a channel beyond its ${nodes} nodes`);
  if (layout && layout.cells.length !== layout.rows * layout.columns) refuse(path, 'has a layout with cells missing');
  return content;
}

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT'))
      refuse(path, `cannot be read (${messageOf(error)})`, 'Check its name and permissions');
    return refuse(path, 'does not exist yet', 'Make it with emg-pruner or myograph prune, or correct its name');
  }
}

export function readGraphFile(path: string): GraphFile {
  const stats = statOf(path);
  if (!stats.isFile() || stats.size > MAX_BYTES)
    refuse(path, 'is not a plain file of at most 16 MB', 'Correct its name');
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    refuse(path, error instanceof SyntaxError ? 'is not JSON' : `cannot be read (${messageOf(error)})`);
  }
  return checked(content, path);
}

export async function writeGraphFile(path: string, { nodes, layout, edges, electrodes }: SavedGraph): Promise<void> {
  const content = checked({ format: FORMAT, version: VERSION, nodes, layout, edges, electrodes }, path);
  await requireReplaceable(path, GRAPH_FILE);
  await writeAtomically(path, [JSON.stringify(content), '\n']);
}

/** Returns a function that gives the file's content now: the same object for as long as the file is unchanged. */
export function followGraphFile(path: string): () => GraphFile {
  let known: { stamp: string; content: GraphFile } | undefined;
  return () => {
    const { ino, size, mtimeMs } = statOf(path);
    const stamp = `${ino}/${size}/${mtimeMs}`;
    if (known?.stamp !== stamp) known = { stamp, content: readGraphFile(path) };
    return known.content;
  };
}
