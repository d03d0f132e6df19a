// Serves the page while a screen is deployed. Its files hold nothing of anyone's; all that it shows takes a permission.
import { join } from 'node:path';
import type { NodeAPI } from 'node-red';
import { MyographError } from '../../src/base/errors';
import { adminRoutes } from '../admin/routes';
import { peopleOf } from '../shared/host';
import { runningScreens, type ScreenBehaviour } from './behaviour';
import { readPicture, replacePicture } from './pictures';

const FILES = ['index.html', 'page.js', 'page.css'];
const POLICY = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

const findScreen = (address: string): ScreenBehaviour | undefined =>
  runningScreens().find((screen) => screen.address === address);

function screenAt(address: string): ScreenBehaviour {
  const screen = findScreen(address);
  if (!screen) throw new MyographError('BAD_INPUT', "This screen's flow is not running. Deploy it in the editor.");
  return screen;
}

export function addScreenRoutes(RED: NodeAPI): void {
  RED.httpAdmin.get(['/myograph/screen/:address', '/myograph/screen/:address/:file'], (request, response, next) => {
    const { address, file = FILES[0] } = request.params as Record<string, string>;
    if (!findScreen(address) || !FILES.includes(file)) return next();
    // The page's addresses are relative, so that it works under any root and behind a proxy.
    if (!request.params.file && !request.path.endsWith('/')) return response.redirect(`${address}/`);
    response.set({ 'Content-Security-Policy': POLICY, 'Cache-Control': 'no-cache' });
    return response.sendFile(file, { root: join(__dirname, 'page') });
  });

  const { read, write } = adminRoutes(RED);
  // An account that could not press Stop is not shown a screen that offers it.
  write('screen/:address/state', ({ params, body }) => screenAt(params.address).state(body ?? {}));
  read('screen/:address/picture', async ({ params, query }) => {
    screenAt(params.address);
    const { folder, common } = peopleOf(RED);
    const own = await readPicture(folder, query.gesture);
    return { url: own ?? (await readPicture(common, query.gesture)), removable: own !== undefined };
  });
  write('screen/:address/picture', async ({ params, body }) => {
    screenAt(params.address);
    const people = peopleOf(RED);
    await people.inTurn(() => replacePicture(people.folder, body?.gesture, body?.url));
    return {};
  });
}
