// What a node's behaviour can ask of Node-RED.
import { join, posix } from 'node:path';
import type { Node, NodeAPI, NodeStatusFill } from 'node-red';
import { DataFolder } from '../../src/base/data-folder';
import { MyographError, messageOf } from '../../src/base/errors';
import { People } from '../../src/people/people';
import type { StageContext } from '../../src/pipeline/stage';
import { maySweep, sweepSoon } from './buffer-sweeper';

export type Message = Record<string, unknown>;

const STATUS_INTERVAL_MS = 250;
/** All our nodes together change their status about once in this time, however many are busy. */
const SHARED_INTERVAL_MS = 125;
const STATUS_LENGTH = 19;
const REMEMBERED_NOTICES = 64;

/** `myographDataDir` in settings.js, or "myograph" in the user folder. */
export function dataFolderOf(RED: NodeAPI): DataFolder {
  const { myographDataDir, userDir } = RED.settings as { myographDataDir?: string; userDir?: string };
  return new DataFolder(myographDataDir ?? join(userDir ?? '.', 'myograph'));
}

const peopleByFolder = new Map<string, People>();

/** One for all nodes and routes, which outlasts deploys. */
export function peopleOf(RED: NodeAPI): People {
  const folder = dataFolderOf(RED);
  const people = peopleByFolder.get(folder.root) ?? new People(folder);
  peopleByFolder.set(folder.root, people);
  return people;
}

export const fileNameOf = (nodeId: string): string => nodeId.replace(/[^\w-]/g, '_');

/** The nodes that have just changed their status. */
const changing = new Set<NodeHost>();

export class NodeHost implements StageContext {
  readonly folder: DataFolder;
  readonly people: People;
  private wanted?: { fill: NodeStatusFill; text: string };
  private shown = '';
  private timer?: NodeJS.Timeout;
  private closed = false;
  private readonly notices = new Set<string>();
  private readonly sweeps: boolean;

  constructor(
    readonly RED: NodeAPI,
    readonly node: Node,
  ) {
    this.folder = dataFolderOf(RED);
    this.people = peopleOf(RED);
    this.sweeps = maySweep(RED);
  }

  /** A name in the data folder for a file that belongs to this node. */
  ownFile(folder: string, extension: string): string {
    return `${folder}/${fileNameOf(this.node.id)}.${extension}`;
  }

  /** The same for a file that is made from the wearer's signal, and so lies in the chosen person's folder. */
  personalFile(folder: string, extension: string): string {
    return posix.join(this.folder.nameOf(this.people.folder.root) ?? '', this.ownFile(folder, extension));
  }

  /** Cheap enough to call for every message: the editor gets at most four changes a second. */
  status(fill: NodeStatusFill, text: string): void {
    this.wanted = { fill, text: text.length > STATUS_LENGTH ? `${text.slice(0, STATUS_LENGTH - 1)}…` : text };
    if (!this.timer && !this.closed) this.showStatus();
  }

  /** Sends on one output; the properties of `cause` pass through. */
  send(payload: unknown, cause: Message = {}, output = 0): void {
    if (this.closed) return;
    const { _msgid, ...properties } = cause;
    this.node.send([...Array(output).fill(null), { ...properties, payload }]);
  }

  /** Raises an error that a catch node gets. For faults outside a handler; a handler just throws. */
  fail(error: unknown, cause: Message = {}): void {
    this.showFault(error);
    this.node.error(error instanceof Error ? error : messageOf(error), cause);
  }

  showFault(error: unknown): void {
    this.status('red', error instanceof MyographError ? error.code.toLowerCase().replace('_', ' ') : 'error');
  }

  notify(text: string): void {
    if (this.notices.has(text)) return;
    if (this.notices.size === REMEMBERED_NOTICES) this.notices.clear();
    this.notices.add(text);
    this.node.warn(text);
  }

  noteSignal(bytes: number): void {
    if (this.sweeps) sweepSoon(bytes);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    changing.delete(this);
    this.node.status({});
  }

  private showStatus(): void {
    this.timer = undefined;
    changing.delete(this);
    const key = JSON.stringify(this.wanted);
    if (!this.wanted || key === this.shown) return;
    this.shown = key;
    this.node.status({ ...this.wanted, shape: this.wanted.fill === 'red' ? 'ring' : 'dot' });
    const waitMs = Math.max(STATUS_INTERVAL_MS, changing.add(this).size * SHARED_INTERVAL_MS);
    this.timer = setTimeout(() => this.showStatus(), waitMs).unref();
  }
}
