// The plugin that serves the sidebar and the dialogs' pickers. The editor pulls; nothing is ever pushed to it.
import type { NodeAPI } from 'node-red';
import { dataFolderOf, peopleOf } from '../shared/host';
import { choicesOf } from './choices';
import { addDownloadRoutes } from './download-routes';
import { addPeopleRoutes } from './people-routes';
import { recordingPreview } from './recording-preview';
import { adminRoutes } from './routes';
import { command, reportOf, snapshot } from './sidebar-link';
import { streamChoices } from './stream-choices';
import { addUploadRoutes } from './upload-routes';
import { wearerOf } from './wearer';

export = (RED: NodeAPI): void => {
  const { read, write } = adminRoutes(RED);
  read('choices/:kind', ({ params }) => choicesOf(params.kind, peopleOf(RED)));
  read('nodes', async ({ query: { show = '', channel, whose } }) => ({
    ...(await snapshot(String(show).split(','), Math.max(0, Math.floor(Number(channel)) || 0))),
    wearer: whose === undefined ? undefined : await wearerOf(RED, String(whose)),
  }));
  read('nodes/:id/report', ({ params }) => reportOf(params.id, dataFolderOf(RED)));
  // A search sends datagrams to an address of the asker's choice, which a reader may not do.
  write('streams/:kind', ({ params, body }) => streamChoices(params.kind, body));
  // It shows what a file holds, which a reader may not see otherwise.
  write('recording-preview', ({ body }) => recordingPreview(body, peopleOf(RED)));
  write('nodes/:id/commands', ({ params, body }) => {
    command(params.id, body?.command, body?.version);
    return {};
  });
  addPeopleRoutes(RED);
  addUploadRoutes(RED);
  addDownloadRoutes(RED);
  RED.plugins.registerPlugin('myograph-sidebar', { type: 'myograph' });
};
