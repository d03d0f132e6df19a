// Streams a file, or a whole person, to the browser. A link cannot carry the editor's token, so the editor trades
// that for a ticket, which is good for one download.
import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { NodeAPI } from 'node-red';
import { exportPerson } from '../../src/transfer/person-archive';
import { storedFile } from '../../src/transfer/stored-files';
import { ownerIn } from './people-routes';
import { adminRoutes, sendRefusal } from './routes';

const TICKET_MS = 30_000;

interface Wanted {
  person?: unknown;
  /** Without it, the whole person. */
  name?: unknown;
}

interface Download {
  fileName: string;
  bytes?: number;
  open(): Readable | Promise<Readable>;
}

async function downloadOf(RED: NodeAPI, { person, name }: Wanted): Promise<Download> {
  const { owner, folder } = await ownerIn(RED, person);
  if (owner && name === undefined) {
    const label = owner.name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || owner.id;
    const fileName = `person-${label}-${new Date().toISOString().slice(0, 10)}.zip`;
    return { fileName, open: () => exportPerson(owner, folder.root) };
  }
  const { path, bytes } = await storedFile(folder, name);
  // A recording may still be growing.
  const open = (): Readable => (bytes > 0 ? createReadStream(path, { end: bytes - 1 }) : Readable.from([]));
  return { fileName: basename(path), bytes, open };
}

async function send(RED: NodeAPI, wanted: Wanted, response: Response): Promise<void> {
  response.set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
  try {
    const { fileName, bytes, open } = await downloadOf(RED, wanted);
    const content = await open();
    // Never shown as a page, which would run with the editor's rights.
    response.attachment(fileName).type('application/octet-stream');
    if (bytes !== undefined) response.set('Content-Length', String(bytes));
    // A fault breaks the connection, so the browser does not take half a file for a whole one.
    await pipeline(content, response).catch(() => undefined);
  } catch (error) {
    sendRefusal(response, error);
  }
}

export function addDownloadRoutes(RED: NodeAPI): void {
  const tickets = new Map<unknown, Wanted>();
  adminRoutes(RED).write('download-tickets', async ({ body }) => {
    const wanted = { person: body?.person, name: body?.name };
    await downloadOf(RED, wanted);
    const ticket = randomBytes(32).toString('hex');
    tickets.set(ticket, wanted);
    setTimeout(() => tickets.delete(ticket), TICKET_MS).unref();
    return { ticket };
  });
  RED.httpAdmin.get(
    '/myograph/download',
    ({ query: { ticket } }, response, next) => {
      const wanted = tickets.get(ticket);
      tickets.delete(ticket);
      return wanted ? send(RED, wanted, response) : next();
    },
    // A person's signal is more than someone who may only look should take away.
    RED.auth.needsPermission('myograph.write'),
    ({ query }, response) => send(RED, query, response),
  );
}
