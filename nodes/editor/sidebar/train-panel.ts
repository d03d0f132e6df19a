// The Train tab: progress and curves while a trainer works, then its result.
import type { EpochRecord } from '../../../src/models/model';
import { BLUE, ORANGE, Plot } from '../charts/plot';
import { drawnFrom, html, setText } from '../dom';
import { Collected } from './collected';
import { Commands, type GoTo, nextStep, note, type Panel, section, type Watched, WorkProgress } from './panel';
import { ReportButton } from './report';
import { resultOf } from './result';
import { t } from './text';

const RARE_COMMANDS = { 'fine-tune': 'sliders', recentre: 'crosshairs', restore: 'history', clear: 'trash' };

function curve(): Plot {
  const points = { show: true, size: 3 };
  const series = [BLUE, ORANGE].map((stroke) => ({ stroke, points }));
  return new Plot({ heightPx: 110, series, x: { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], space: 30 } });
}

function legend(): HTMLElement {
  const key = (colour: string): HTMLElement => html('b', { style: `color: ${colour}` }, '— ');
  const entries = [key(BLUE), t('train.training'), ' ', key(ORANGE), t('train.validation')];
  return html('p', { class: 'myograph-caption' }, ...entries);
}

export class TrainPanel implements Panel {
  readonly types: Panel['types'] = ['emg-trainer'];
  readonly pauseMs = 300;
  readonly element: HTMLElement;
  private readonly model = html('div', { class: 'myograph-spread' });
  private readonly error = html('div');
  private readonly result = html('div');
  private readonly work = new WorkProgress();
  private readonly commands = new Commands({ train: 'graduation-cap', evaluate: 'check-square-o', cancel: 'stop' });
  private readonly rareCommands = new Commands(RARE_COMMANDS);
  private readonly collected = new Collected();
  private readonly loss = curve();
  private readonly accuracy = curve();
  private readonly curves = html(
    'div',
    {},
    section(t('train.loss'), this.loss.element),
    section(t('train.accuracy'), this.accuracy.element, legend()),
  );
  private readonly report = new ReportButton();
  private readonly toLive: HTMLElement;
  private readonly showError = drawnFrom(this.error, (text?: string) => [text && note('error', text)]);
  private readonly showResult = drawnFrom(this.result, resultOf);

  constructor(goTo: GoTo) {
    this.toLive = nextStep('live', goTo);
    this.element = html(
      'div',
      {},
      this.model,
      this.commands.element,
      this.error,
      this.work.element,
      this.result,
      this.report.element,
      this.toLive,
      this.curves,
      this.collected.element,
      html('details', {}, html('summary', {}, t('train.more')), this.rareCommands.element),
    );
  }

  show({ 'emg-trainer': trainer }: Watched): void {
    if (!trainer) return;
    const { node, view } = trainer;
    const busy = view.work !== undefined;
    setText(this.model, t('train.model', { model: view.model }));
    this.commands.show(node, busy ? ['cancel'] : ['train', 'evaluate'], view.result ? undefined : 'train');
    this.rareCommands.show(node, busy ? [] : Object.keys(RARE_COMMANDS));
    this.showError(view.error);
    this.work.show(view.work);
    this.showResult(busy ? undefined : view.result);
    this.report.show(view.report && !busy ? node.id : undefined);
    this.toLive.hidden = busy || !view.result;
    this.showCurves(view.history);
    this.collected.show(view.collected);
  }

  private showCurves(history: EpochRecord[]): void {
    this.curves.hidden = history.length === 0;
    const epochs = history.map(({ epoch }) => epoch);
    const column = (key: keyof EpochRecord, scale = 1): (number | null)[] =>
      history.map((record) => (typeof record[key] === 'number' ? scale * record[key] : null));
    this.loss.draw([epochs, column('loss'), column('validationLoss')]);
    this.accuracy.draw([epochs, column('accuracy', 100), column('validationAccuracy', 100)]);
  }
}
