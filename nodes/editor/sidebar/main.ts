// Entry of resources/sidebar.js.
import { addStyles } from '../dom';
import { showWholeSentences } from './debug-messages';
import { introduce } from './first-flow';
import peopleStyles from './people.css';
import { Sidebar } from './sidebar';
import styles from './sidebar.css';
import { PLUGIN, t } from './text';

const TAB = 'myograph';
const ACTION = 'myograph:show-emg-tab';

RED.plugins.registerPlugin(PLUGIN, {
  onadd(): void {
    addStyles(styles, peopleStyles);
    showWholeSentences();
    const sidebar = new Sidebar();
    // The button of an emg-scope passes its id.
    RED.actions.add(ACTION, (scopeId) => {
      RED.sidebar.show(TAB);
      if (typeof scopeId !== 'string') return;
      sidebar.chooser.want('emg-scope', scopeId);
      sidebar.goTo('signal');
    });
    RED.sidebar.addTab({
      id: TAB,
      label: t('label'),
      name: t('name'),
      iconClass: 'fa fa-hand-rock-o',
      content: sidebar.element,
      action: ACTION,
      pinned: true,
      enableOnEdit: true,
    });
    introduce(() => RED.sidebar.show(TAB));
  },
});
