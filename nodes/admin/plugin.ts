// The plugin that serves the sidebar and the dialogs' pickers. The editor pulls; nothing is ever pushed to it.
import type { Request, RequestHandler } from 'express';
import type { NodeAPI } from 'node-red';
import { MyographError, messageOf } from '../../src/base/errors';
import { dataFolderOf } from '../shared/host';
import { choicesOf } from './choices';
import { recordingPreview } from './recording-preview';
import { command, reportOf, snapshot } from './sidebar-link';
import { streamChoices } from './stream-choices';

type Answer = (request: Request<Record<string, string>>) => object | Promise<object>;

function asJson(answer: Answer): RequestHandler<Record<string, string>> {
  return async (request, response) => {
    response.set('Cache-Control', 'no-store');
    try {
      response.json(await answer(request));
    } catch (error) {
      response.status(error instanceof MyographError ? 400 : 500).json({ message: messageOf(error) });
    }
  };
}

export = (RED: NodeAPI): void => {
  const read = (route: string, answer: Answer): void => {
    RED.httpAdmin.get(`/myograph/${route}`, RED.auth.needsPermission('myograph.read'), asJson(answer));
  };
  const write = (route: string, answer: Answer): void => {
    RED.httpAdmin.post(`/myograph/${route}`, RED.auth.needsPermission('myograph.write'), asJson(answer));
  };

  read('choices/:kind', ({ params }) => choicesOf(params.kind, dataFolderOf(RED)));
  read('nodes', ({ query: { show = '', channel } }) =>
    snapshot(String(show).split(','), Math.max(0, Math.floor(Number(channel)) || 0)),
  );
  read('nodes/:id/report', ({ params }) => reportOf(params.id, dataFolderOf(RED)));
  // A search sends datagrams to an address of the asker's choice, which a reader may not do.
  write('streams/:kind', ({ params, body }) => streamChoices(params.kind, body));
  // It shows what a file holds, which a reader may not see otherwise.
  write('recording-preview', ({ body }) => recordingPreview(body, dataFolderOf(RED)));
  write('nodes/:id/commands', ({ params, body }) => {
    command(params.id, body?.command, body?.version);
    return {};
  });
  RED.plugins.registerPlugin('myograph-sidebar', { type: 'myograph' });
};
