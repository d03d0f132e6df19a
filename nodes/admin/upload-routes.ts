// The routes that list the gateway's files and take new ones in.
import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { MyographError } from '../../src/base/errors';
import { requireWithinLimit } from '../../src/transfer/receive';
import { storedFilesIn } from '../../src/transfer/stored-files';
import { DEFAULT_LIMIT_MB, type UploadAnswer, Uploads } from '../../src/transfer/uploads';
import { findModelNode } from '../model/model-of';
import { peopleOf } from '../shared/host';
import { runningNodes } from '../shared/running-nodes';
import type { FileList } from './answers';
import { ownerIn } from './people-routes';
import { adminRoutes } from './routes';

function limitMbOf(RED: NodeAPI): number {
  const limitMb = Number((RED.settings as { myographMaxUploadMb?: unknown }).myographMaxUploadMb);
  return limitMb > 0 ? limitMb : DEFAULT_LIMIT_MB;
}

/** The deployed emg-model nodes by their file, as several may name one. */
function modelFilesOf(RED: NodeAPI): FileList['modelFiles'] {
  const { common } = peopleOf(RED);
  const files = [...runningNodes.keys()].flatMap((id) => {
    const path = findModelNode({ RED }, id)?.configuredPath;
    return path === undefined ? [] : [[path, { id, name: common.nameOf(path) ?? path }] as const];
  });
  return [...new Map(files).values()];
}

async function upload(RED: NodeAPI, uploads: Uploads, request: Request): Promise<UploadAnswer> {
  const { name = '', person, model } = request.query;
  // Node-RED would have read any other type already, and a form on another site cannot send this one.
  if (request.get('Content-Type') !== 'application/octet-stream') {
    throw new MyographError('BAD_INPUT', 'Send the file as the body, with Content-Type: application/octet-stream.');
  }
  requireWithinLimit(Number(request.get('Content-Length') ?? 0), uploads.limitMb);
  const { owner } = await ownerIn(RED, person);
  const modelNode = model === undefined ? undefined : findModelNode({ RED }, String(model));
  if (model !== undefined && !modelNode) {
    throw new MyographError('BAD_INPUT', 'That emg-model is not running. Deploy the flow, and try again.');
  }
  const destination = modelNode && peopleOf(RED).modelPathFor(modelNode.configuredPath, owner);
  // The connection must outlive a refusal, or the sender would never read it.
  const chunks = request.iterator({ destroyOnReturn: false });
  return uploads.take(chunks, String(name), { owner, destination }).finally(() => request.resume());
}

export function addUploadRoutes(RED: NodeAPI): void {
  const { read, write, remove } = adminRoutes(RED);
  const uploads = new Uploads(peopleOf(RED), limitMbOf(RED));
  read(
    'files',
    async ({ query }): Promise<FileList> => ({
      ...(await storedFilesIn((await ownerIn(RED, query.person)).folder)),
      modelFiles: modelFilesOf(RED),
    }),
  );
  read('uploads', () => ({ limitMb: uploads.limitMb }));
  write('uploads', (request) => upload(RED, uploads, request));
  write('uploads/:id', ({ params }) => uploads.confirm(params.id).then(() => ({})));
  remove('uploads/:id', ({ params }) => uploads.discard(params.id).then(() => ({})));
}
