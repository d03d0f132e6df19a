// Who is chosen, and whose model a classifier has loaded.
import { basename } from 'node:path';
import type { NodeAPI } from 'node-red';
import { stampOf } from '../../src/base/file-stamp';
import { ModelRecord } from '../../src/calibration/model-record';
import type { LiveModel } from '../../src/live/live-model';
import { findModelNode } from '../model/model-of';
import { peopleOf } from '../shared/host';
import { runningNodes } from '../shared/running-nodes';
import type { LoadedModel, Wearer } from './answers';

/** The sidebar asks many times a second, and finding the version means reading the whole model. */
const known = new WeakMap<LiveModel, { stamp: string; loaded: LoadedModel }>();

async function describe(model: LiveModel): Promise<LoadedModel> {
  const record = new ModelRecord(model.path);
  const [file, list] = await Promise.all([stampOf(record.path), stampOf(record.listPath)]);
  const stamp = `${record.path} ${file} ${list}`;
  const earlier = known.get(model);
  if (earlier?.stamp === stamp) return earlier.loaded;
  const { number, date, people = [] } = (await record.inUse().catch(() => undefined)) ?? {};
  const loaded = { file: basename(record.path), exists: file !== undefined, version: number, date, subjects: people };
  known.set(model, { stamp, loaded });
  return loaded;
}

export async function wearerOf(RED: NodeAPI, classifierId: string): Promise<Wearer> {
  const { modelFile }: { modelFile?: string } = runningNodes.get(classifierId)?.options ?? {};
  const model = findModelNode({ RED }, modelFile)?.model;
  return { person: peopleOf(RED).current, model: model && (await describe(model)) };
}
