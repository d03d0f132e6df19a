// The EMG sidebar. It asks the runtime for what its open tab shows, and only while it can be seen.
import { messageOf } from '../../../src/base/errors';
import type { Snapshot } from '../../admin/answers';
import { type Child, drawnFrom, html } from '../dom';
import { get } from '../requests';
import { CalibratePanel } from './calibrate-panel';
import { FilesPanel } from './files-panel';
import { firstFlowButtons } from './first-flow';
import { GraphPanel } from './graph-panel';
import { LivePanel } from './live-panel';
import { NodeChooser } from './node-chooser';
import { note, type Panel, type PanelName, type Watched } from './panel';
import { PeoplePanel } from './people-panel';
import { SignalPanel } from './signal-panel';
import { t } from './text';
import { TrainPanel } from './train-panel';
import { WearerLine } from './wearer-line';

const HIDDEN_PAUSE_MS = 250;
const RETRY_MS = 2000;

export class Sidebar {
  readonly element: HTMLElement;
  readonly chooser = new NodeChooser();
  private readonly panels: Record<PanelName, Panel>;
  private readonly tabs = html('nav', { role: 'tablist' });
  private readonly wearer = new WearerLine(() => this.goTo('people'));
  private readonly notice = html('div');
  private readonly showNotice = drawnFrom(
    this.notice,
    (notice: { error?: string; missing?: PanelName; undeployed?: boolean }) =>
      notice.missing
        ? this.howToStart(notice.missing, notice.undeployed)
        : [notice.error && note('error', notice.error)],
  );
  private open: PanelName = 'signal';
  /** Absent while a request is under way. */
  private pause?: number;
  /** The answer that is under way is out of date. */
  private askAgain = false;

  constructor() {
    const goTo = (name: PanelName): void => this.goTo(name);
    this.panels = {
      signal: new SignalPanel(goTo),
      calibrate: new CalibratePanel(goTo),
      train: new TrainPanel(goTo),
      live: new LivePanel(goTo),
      graph: new GraphPanel(),
      people: new PeoplePanel(() => this.askNow()),
      files: new FilesPanel(() => this.askNow()),
    };
    const body = html('div', { class: 'myograph-body' }, this.chooser.element, this.notice);
    for (const [name, { element }] of Object.entries(this.panels)) {
      const tab = html('button', { type: 'button', role: 'tab', 'data-panel': name }, t(`tabs.${name}`));
      tab.addEventListener('click', () => this.goTo(name as PanelName));
      this.tabs.append(tab);
      element.id = `myograph-${name}`;
      body.append(element);
    }
    const cramped = html('p', { class: 'myograph-caption myograph-cramped' }, t('cramped'));
    this.element = html('div', { class: 'myograph-sidebar' }, this.tabs, this.wearer.element, body, cramped);
    this.goTo(this.open);
    this.watch();
  }

  /** The panel appears with the next answer, so that it never shows stale figures. */
  goTo(name: PanelName): void {
    this.open = name;
    for (const tab of this.tabs.querySelectorAll('button')) tab.ariaSelected = String(tab.dataset.panel === name);
    for (const { element } of Object.values(this.panels)) element.hidden = true;
    this.showNotice({});
    this.askNow();
  }

  private askNow(): void {
    if (this.pause === undefined) this.askAgain = true;
    else this.watch();
  }

  private howToStart(panel: PanelName, undeployed?: boolean): Child[] {
    if (undeployed) return [note('warning', t('missing.deploy'))];
    return [note('plain', t(`missing.${panel}`)), panel !== 'graph' && firstFlowButtons()];
  }

  /** One request at a time, so a slow link or a busy gateway gets fewer, and no queue builds. */
  private async watch(): Promise<void> {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.askAgain = false;
    let pauseMs = HIDDEN_PAUSE_MS;
    if (!document.hidden && this.element.offsetWidth > 0) {
      try {
        await this.refresh(this.open);
        pauseMs = this.panels[this.open].pauseMs;
      } catch (error) {
        this.panels[this.open].element.hidden = true;
        this.showNotice({ error: t('unreachable', { cause: messageOf(error) }) });
        pauseMs = RETRY_MS;
      }
    }
    this.pause = window.setTimeout(() => this.watch(), this.askAgain ? 0 : pauseMs);
  }

  private async refresh(name: PanelName): Promise<void> {
    const panel = this.panels[name];
    const asked = panel.types.flatMap((type) => this.chooser.chosen(type) ?? []);
    const whose = this.chooser.chosen('emg-classifier')?.id ?? '';
    const query = { show: asked.map(({ id }) => id).join(), whose, ...panel.focus };
    const [{ nodes, views, wearer }] = await Promise.all([get<Snapshot>('nodes', query), panel.load?.()]);
    this.chooser.nodes = nodes;
    this.wearer.show(wearer);
    if (name !== this.open) return;
    this.chooser.show(panel.types);
    const answered = asked.filter(({ id }) => Object.hasOwn(views, id));
    const watched: Watched = Object.fromEntries(answered.map((node) => [node.type, { node, view: views[node.id] }]));
    const needed = panel.anyTypeWillDo ? panel.types : panel.types.slice(0, 1);
    const deployed = needed.length === 0 || needed.some((type) => this.chooser.chosen(type));
    const undeployed = RED.nodes.dirty() && needed.some((type) => RED.nodes.filterNodes({ type }).length > 0);
    this.showNotice(deployed ? {} : { missing: name, undeployed });
    panel.element.hidden = needed.length > 0 && !needed.some((type) => watched[type]);
    panel.show(watched);
  }
}
