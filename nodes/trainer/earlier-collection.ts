// Gives a trainer what was collected for it under another name. The candidate and its outcome stay behind.
import { existsSync } from 'node:fs';
import { cp, readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setImmediate as flowStarted } from 'node:timers/promises';
import { inTurn } from '../../src/base/in-turn';
import { objectOf, StoredJson, TEXT } from '../../src/calibration/stored-json';
import { fileNameOf, type NodeHost } from '../shared/host';
import { runningNodes } from '../shared/running-nodes';

const whereabouts = new StoredJson<{ folder: string }>('myograph-trainer', objectOf({ folder: TEXT }), 'Delete it.');

async function copyCollection(earlier: string, folder: string): Promise<void> {
  if (!existsSync(earlier) || existsSync(folder)) return;
  const filter = (file: string): boolean => dirname(file) !== earlier || !/^(outcome|candidate)\./.test(basename(file));
  await inTurn(earlier, () => cp(earlier, folder, { recursive: true, filter }));
}

/** A trainer that is given a new model file in its dialog still has what it had collected. */
export function bringAlong(host: NodeHost, folder: string): Promise<void> {
  const path = host.folder.resolve(host.ownFile('state', 'trainer.json'));
  return inTurn(path, async () => {
    const earlier = (await whereabouts.read(path))?.folder;
    if (earlier === folder) return;
    if (earlier !== undefined) await copyCollection(earlier, folder);
    await whereabouts.write(path, { folder });
  });
}

/** A person from another gateway was calibrated by a trainer with another id, whose takes this one takes over. */
export async function inheritCollection(folder: string): Promise<void> {
  await flowStarted();
  const running = [...runningNodes.keys()].map(fileNameOf);
  const absent = (await readdir(dirname(folder)).catch(() => [])).filter((name) => !running.includes(name));
  if (absent.length === 1) await copyCollection(join(dirname(folder), absent[0]), folder);
}
