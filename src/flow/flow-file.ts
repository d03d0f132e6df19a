// Reads a Node-RED flow file, or a shipped example by name.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { DataFolder } from '../base/data-folder';
import { MyographError, messageOf } from '../base/errors';
import { isRecord } from '../base/json';
import { withVariablesFilled } from './environment';

export interface FlowNode {
  id: string;
  type: string;
  [property: string]: unknown;
}

export interface Flow {
  /** Those that would run: not disabled, and not on a disabled tab. */
  nodes: FlowNode[];
  /** Where the flow's relative file names lead. */
  folder: DataFolder;
}

const EXAMPLES = join(__dirname, '../../../examples');
const MAX_FLOW_BYTES = 64 * 2 ** 20;

export function exampleNames(): string[] {
  return readdirSync(EXAMPLES)
    .filter((file) => file.endsWith('.json'))
    .map((file) => basename(file, '.json'));
}

export function nameOf({ name, type }: FlowNode): string {
  return typeof name === 'string' && name ? name : type.replace(/^emg-/, '');
}

const isFlowNode = (node: unknown): node is FlowNode =>
  isRecord(node) && typeof node.id === 'string' && typeof node.type === 'string';

function parseNodes(path: string): FlowNode[] {
  if (statSync(path).size > MAX_FLOW_BYTES) throw new Error(`it is over ${MAX_FLOW_BYTES / 2 ** 20} MB`);
  const content: unknown = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  // The admin API wraps the list.
  const nodes = isRecord(content) ? content.flows : content;
  if (!Array.isArray(nodes) || !nodes.every(isFlowNode)) throw new Error('it is not a list of nodes');
  const disabled = new Set(nodes.filter((node) => node.type === 'tab' && node.disabled).map(({ id }): unknown => id));
  return nodes
    .filter((node) => node.d !== true && !disabled.has(node.z))
    .map((node) => withVariablesFilled(node, nodes));
}

/** As in Node-RED, the data folder is "myograph" beside the flow file, if there is one. */
export function readFlow(fileOrExample: string, dataFolder?: string): Flow {
  const isFile = existsSync(fileOrExample) && !statSync(fileOrExample).isDirectory();
  if (!isFile && !exampleNames().includes(fileOrExample)) {
    throw new MyographError(
      'BAD_FILE',
      `There is no flow file or example named ${fileOrExample}. The examples are ${exampleNames().join(', ')}.`,
    );
  }
  const home = isFile ? dirname(resolve(fileOrExample)) : process.cwd();
  const folder = new DataFolder(
    dataFolder ?? (isFile && existsSync(join(home, 'myograph')) ? join(home, 'myograph') : home),
  );
  try {
    return { nodes: parseNodes(isFile ? fileOrExample : join(EXAMPLES, `${fileOrExample}.json`)), folder };
  } catch (error) {
    throw new MyographError(
      'BAD_FILE',
      `${fileOrExample} is not a Node-RED flow: ${messageOf(error)}. Export the flow as JSON.`,
    );
  }
}

/** A shipped example, even where the working directory has a file of that name. */
export function readExample(name: string): Flow {
  return readFlow(join(EXAMPLES, `${name}.json`), '.');
}
