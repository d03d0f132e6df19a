// The button on a source, which starts it, or stops it while it plays.
import { messageOf } from '../../../src/base/errors';
import type { Snapshot } from '../../admin/answers';
import type { SourceView } from '../../shared/views';
import { html } from '../dom';
import { get, post } from '../requests';

const SVG = 'http://www.w3.org/2000/svg';

async function toggle({ id, changed, _: t }: EditorNode): Promise<void> {
  const { views } = await get<Snapshot>('nodes', { show: id });
  const view = views[id] as SourceView | undefined;
  // Stopping is always allowed.
  if (!view?.playing && (!view || changed)) throw new Error(t('dialog.play.deploy'));
  if (view.lacks) throw new Error(t('dialog.play.lacks', { what: view.lacks }));
  await post(`nodes/${encodeURIComponent(id)}/commands`, { command: view.playing ? 'stop' : 'start' });
}

export const playButton = {
  onclick(this: EditorNode): void {
    // A string would be read as HTML.
    toggle(this).catch((error) => RED.notify($(html('p', {}, messageOf(error))), 'warning'));
  },
};

/** Node-RED's buttons are blank. */
export function markPlayButtons(): void {
  RED.hooks.add('viewAddNode.myograph-play', ({ node, el }) => {
    const button = node._def?.button === playButton && el.querySelector('.red-ui-flow-node-button');
    if (!button) return;
    const triangle = document.createElementNS(SVG, 'path');
    triangle.setAttribute('d', 'M9 8v10l8-5z');
    triangle.setAttribute('class', 'myograph-play');
    const title = document.createElementNS(SVG, 'title');
    title.textContent = node._('dialog.play.hint');
    button.append(triangle, title);
  });
}
