// Leads a new user to a first flow: opens the sidebar, whose buttons import an example to start from.
import { button, html, icon } from '../dom';
import { complain } from './panel';
import { t } from './text';

const EXAMPLES = 'library/examples/flows/@myograph/node-red';

const SEEN = 'myograph-introduced';

/** Calls `show` once in a browser, if no flow has our nodes. Node-RED hides a new tab in a menu. */
export function introduce(show: () => void): void {
  const showIfNew = (): void => {
    if (localStorage.getItem(SEEN)) return;
    localStorage.setItem(SEEN, 'true');
    if (!RED.nodes.filterNodes({}).some(({ type }) => type.startsWith('emg-'))) show();
  };
  // The flows are there already when the package has just been installed from the palette.
  if (RED.workspaces.active()) showIfNew();
  // Node-RED shows its own first tab right after this event.
  else RED.events.on('flows:loaded', () => setTimeout(showIfNew));
}

/** Opens the example's tab, and the dialog of its amplifier if it has one. */
function importExample(name: string): void {
  $.getJSON(`${EXAMPLES}/${name}`)
    .done((flow) => {
      RED.view.importNodes(flow, { generateIds: true });
      const tab = RED.nodes.getWorkspaceOrder().at(-1);
      RED.workspaces.show(tab);
      const [amplifier] = RED.nodes.filterNodes({ z: tab, type: 'emg-ads1198' });
      if (amplifier) RED.editor.edit(amplifier);
    })
    .fail(({ statusText }) => complain(statusText));
}

export function firstFlowButtons(): HTMLElement {
  return html(
    'div',
    { class: 'myograph-commands' },
    button(() => importExample('amplifier'), icon('plug'), ' ', t('missing.amplifier')),
    button(() => importExample('calibrate'), icon('download'), ' ', t('missing.demo')),
  );
}
