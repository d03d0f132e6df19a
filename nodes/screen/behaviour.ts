// Gathers what the page shows from the nodes on the screen's tab, and stops them for it.
import { MyographError } from '../../src/base/errors';
import { type CueOptions, stepsOf } from '../../src/control/cue-options';
import { command, snapshot } from '../admin/sidebar-link';
import type { ControlTestBehaviour } from '../control-test/behaviour';
import type { CueBehaviour } from '../cue/behaviour';
import type { Behaviour, NodeWith } from '../shared/define-node';
import type { NodeHost } from '../shared/host';
import { runningNodes } from '../shared/running-nodes';
import type { CueView } from '../shared/views';
import { parseDrawings } from './drawings';
import { isPrompting, LOST_MS, type Part, type PartViews, type ScreenState, type StateRequest } from './state';

const PARTS: Part[] = ['scope', 'cue', 'trainer', 'classifier', 'decision', 'control-test'];
/** A test or an adaptation cannot be taken up again, so it is given longer than a calibration. */
const GIVE_UP_MS = 5000;
const UNSEEN = 'The screen was not showing the prompts';

/** Decisions on other tabs that a screen has stopped, and so may start again. It outlasts deploys. */
const stoppedElsewhere = new Set<string>();

function idsOf(part: Part, tab?: string): string[] {
  const nodes = [...runningNodes.values()].map(({ node }) => node);
  return nodes.filter(({ type, z }) => type === `emg-${part}` && (tab ?? z) === z).map(({ id }) => id);
}

const viewOf = <Of extends Part>(_part: Of, id: string): PartViews[Of] | undefined =>
  runningNodes.get(id)?.view?.() as PartViews[Of] | undefined;

const behaviourOf = <Made extends Behaviour>(id: string): Made | undefined =>
  (runningNodes.get(id)?.node as NodeWith<Made> | undefined)?.behaviour;

const isStopped = (id: string): boolean => viewOf('decision', id)?.safeReason === 'stopped';

export function runningScreens(): ScreenBehaviour[] {
  const screens = [...runningNodes.values()].filter(({ node }) => node.type === 'emg-screen');
  return screens.flatMap(({ node }) => (node as NodeWith<ScreenBehaviour>).behaviour ?? []);
}

export class ScreenBehaviour implements Behaviour {
  readonly address: string;
  private readonly drawings: ScreenState['drawings'];
  /** They run out unless the leading page asks again. */
  private unseen: NodeJS.Timeout[] = [];

  readonly commands = {
    // The wearer cannot know which tab drives their device.
    stop: (): void => {
      for (const id of idsOf('decision').filter((other) => !isStopped(other))) {
        if (!this.own('decision').includes(id)) stoppedElsewhere.add(id);
        command(id, 'stop');
      }
      for (const id of this.own('cue')) if (viewOf('cue', id)?.state === 'running') command(id, 'pause');
      this.giveUp('Stop was pressed.');
    },
    start: (): void => {
      for (const id of idsOf('decision')) {
        if (stoppedElsewhere.delete(id) || this.decisions().includes(id)) command(id, 'start');
      }
    },
  };

  constructor(
    private readonly host: NodeHost,
    { address, drawings }: { address: string; drawings: string },
  ) {
    if (runningScreens().some((other) => other.address === address)) {
      throw new MyographError('BAD_OPTION', `Another emg-screen has the address "${address}". Give this one its own.`);
    }
    this.address = address;
    this.drawings = parseDrawings(drawings);
    host.status('grey', `screen/${address}`);
  }

  async state({ withSignal, leading }: StateRequest): Promise<ScreenState> {
    const found = PARTS.map((part) => [part, this.own(part)[0]]).filter(([, id]) => id !== undefined);
    const shown = found.filter(([part]) => part !== 'scope' || withSignal);
    const byId = await snapshot(
      shown.map(([, id]) => id),
      0,
    );
    const views: ScreenState['views'] = Object.fromEntries(shown.map(([part, id]) => [part, byId.views[id]]));
    if (leading) this.noteShown(views);
    const { current } = this.host.people;
    const cue = runningNodes.get(this.own('cue')[0])?.options as CueOptions | undefined;
    const decisions = this.decisions();
    return {
      id: this.host.node.id,
      ids: Object.fromEntries(found),
      views,
      person: current && { id: current.id, name: current.name },
      gestures: cue ? [...new Set(stepsOf({ ...cue, repetitions: 1 }).map(({ gesture }) => gesture))] : [],
      drawings: [[cue?.restLabel ?? 'rest', 'rest'], ...this.drawings],
      stopped: decisions.length > 0 && decisions.every(isStopped),
    };
  }

  close(): void {
    for (const timer of this.unseen.splice(0)) clearTimeout(timer);
  }

  private own(part: Part): string[] {
    return idsOf(part, this.host.node.z);
  }

  /** Those on this tab, or all if it has none. */
  private decisions(): string[] {
    const own = this.own('decision');
    return own.length > 0 ? own : idsOf('decision');
  }

  private noteShown(views: ScreenState['views']): void {
    this.close();
    if (!isPrompting(views)) return;
    this.unseen = [
      setTimeout(() => this.voidTakesSince(views.cue), LOST_MS).unref(),
      setTimeout(() => this.giveUp(`${UNSEEN}.`), GIVE_UP_MS).unref(),
    ];
  }

  /** The cue went on labelling, while the person had no prompt to follow. */
  private voidTakesSince(shown?: CueView): void {
    const cue = behaviourOf<CueBehaviour>(this.own('cue')[0]);
    if (!cue || shown?.state !== 'running') return;
    const { state } = cue.view();
    if (state === 'idle' || (state === 'done' && shown.next === undefined)) return;
    cue.goBackTo(shown.repetition, `${UNSEEN}, so this round starts again.`).catch((error) => this.host.fail(error));
  }

  private giveUp(cause: string): void {
    for (const id of this.own('control-test')) behaviourOf<ControlTestBehaviour>(id)?.abandon(cause);
    for (const id of this.own('trainer')) {
      if (viewOf('trainer', id)?.adapting?.state === 'listening') command(id, 'cancel');
    }
  }
}
