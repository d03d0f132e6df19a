// The Live tab: the gesture now, how sure and how strong it is, and whether the flow keeps up.
import { range } from '../../../src/base/arrays';
import { isRest } from '../../../src/signal/prediction';
import type { ClassifierView, DecisionView } from '../../shared/views';
import { type Child, drawnFrom, html, setText } from '../dom';
import { type GuardFindings, guardNotes } from './guard-notes';
import { bar, type GoTo, LIVE_PAUSE_MS, note, type Panel, section, type Watched } from './panel';
import { t } from './text';

/** With more gestures than this, only the likeliest are listed. */
const MAX_BARS = 12;

const rounded = (fraction: number): string => `${Math.round(100 * fraction)} %`;

function probabilityBars({ gestures, probabilities }: ClassifierView): Child[] {
  const likeliest = range(probabilities.length).sort((a, b) => probabilities[b] - probabilities[a]);
  return likeliest
    .slice(0, MAX_BARS)
    .sort((a, b) => a - b)
    .map((index) => bar(gestures[index], probabilities[index], rounded(probabilities[index])));
}

function outputBars(outputs: Record<string, number>): Child[] {
  return Object.entries(outputs).map(([name, value]) =>
    bar(name, Math.abs(value), `${value > 0 ? '+' : ''}${value.toFixed(2)}`),
  );
}

function timing(classifier: ClassifierView, decision?: DecisionView): Child[] {
  const latencyMs = decision?.latencyMs ?? classifier.latencyMs;
  const line = (key: string, figure: string): HTMLElement =>
    html('div', { class: 'myograph-spread' }, html('span', {}, t(key)), html('strong', {}, figure));
  return [
    line('live.latency', latencyMs === undefined ? '–' : `${latencyMs.toFixed(1)} ms`),
    line('live.dropped', String(classifier.dropped)),
  ];
}

export class LivePanel implements Panel {
  readonly types: Panel['types'] = ['emg-classifier', 'emg-decision'];
  readonly pauseMs = LIVE_PAUSE_MS;
  private readonly gesture = html('div', { class: 'myograph-headline' });
  private readonly detail = html('div', { class: 'myograph-detail' });
  private readonly card = html('div', { class: 'myograph-card' }, this.gesture, this.detail);
  private readonly notes = html('div');
  private readonly findings = html('div');
  private readonly figures = html('div');
  readonly element = html('div', {}, this.card, this.notes, this.findings, this.figures);
  private readonly showNotes = drawnFrom(this.notes, ({ error, reason }: { error?: string; reason?: string }) => [
    error && note('error', error),
    reason && note('warning', html('strong', {}, t('live.safe')), ' ', t(`safe.${reason}`)),
  ]);
  private readonly showFigures = drawnFrom(this.figures, ([classifier, decision]: [ClassifierView, DecisionView?]) => [
    decision && html('section', {}, bar(t('live.strength'), decision.strength, rounded(decision.strength))),
    decision?.outputs
      ? section(t('live.outputs'), ...outputBars(decision.outputs))
      : classifier.probabilities.length > 0 && section(t('live.probabilities'), ...probabilityBars(classifier)),
    section(t('live.timing'), ...timing(classifier, decision)),
  ]);

  private readonly showFindings = drawnFrom(this.findings, (found: GuardFindings) => guardNotes(found, this.goTo));

  constructor(private readonly goTo: GoTo) {}

  show({ 'emg-classifier': classifier, 'emg-decision': decision }: Watched): void {
    if (!classifier) return;
    const { label, error, unknown, moved, badElectrodes, lacksCalibration } = classifier.view;
    const predicting = classifier.view.gesture !== undefined;
    const gesture = predicting ? (decision?.view.gesture ?? classifier.view.gesture) : undefined;
    this.card.dataset.tone = gesture === undefined || isRest(gesture) ? 'calm' : 'active';
    setText(this.gesture, gesture ?? '–');
    const details = [unknown && t('guards.unknown'), label !== undefined && t('live.label', { label })];
    setText(this.detail, predicting ? details.filter(Boolean).join(' · ') : t('live.waiting'));
    const reason = predicting ? decision?.view.safeReason : undefined;
    // This reason comes and goes with each movement, and would shift the button under it.
    this.showNotes({ error, reason: reason === 'moved' ? undefined : reason });
    this.showFindings({ moved, badElectrodes, lacksCalibration });
    this.showFigures([classifier.view, decision?.view]);
  }
}
