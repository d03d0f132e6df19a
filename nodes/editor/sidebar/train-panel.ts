// The Train tab: progress and curves while a trainer works, then its result.
import type { EpochRecord } from '../../../src/models/model';
import type { TrainerView } from '../../shared/views';
import { BLUE, ORANGE, Plot } from '../charts/plot';
import { type Child, drawnFrom, html, setText } from '../dom';
import { Collected } from './collected';
import { Commands, type GoTo, nextStep, note, type Panel, section, type Watched, WorkProgress } from './panel';
import { ReportButton } from './report';
import { resultOf } from './result';
import { t } from './text';
import { Versions } from './versions';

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

/** Says that the new model is not in use, why, and what is in use instead. */
function rejectionOf({ problems, versions }: Partial<Pick<TrainerView, 'problems' | 'versions'>>): Child[] {
  if (!problems?.length) return [];
  const inUse = versions?.find((version) => version.inUse);
  const instead = inUse ? t('train.staysInUse', { number: inUse.number }) : t('train.nothingChanged');
  const title = html('strong', {}, t('train.rejected'));
  return [note('error', title, ' ', instead), ...problems.map((problem) => note('error', problem))];
}

export class TrainPanel implements Panel {
  readonly types: Panel['types'] = ['emg-trainer'];
  readonly pauseMs = 300;
  readonly element: HTMLElement;
  private readonly model = html('div', { class: 'myograph-spread' });
  private readonly error = html('div');
  private readonly rejection = html('div');
  private readonly acceptance = new Commands({ accept: 'exclamation-triangle' });
  private readonly warnings = html('div');
  private readonly result = html('div');
  private readonly versions = new Versions();
  private readonly work = new WorkProgress();
  private readonly commands = new Commands({
    train: 'graduation-cap',
    evaluate: 'check-square-o',
    finish: 'flag-checkered',
    cancel: 'stop',
  });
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
  private readonly showRejection = drawnFrom(this.rejection, rejectionOf);
  private readonly showWarnings = drawnFrom(this.warnings, (all: string[]) => all.map((text) => note('warning', text)));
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
      this.rejection,
      this.acceptance.element,
      this.warnings,
      this.result,
      this.report.element,
      this.toLive,
      this.curves,
      this.collected.element,
      this.versions.element,
      html('details', {}, html('summary', {}, t('train.more')), this.rareCommands.element),
    );
  }

  show({ 'emg-trainer': trainer }: Watched): void {
    if (!trainer) return;
    const { node, view } = trainer;
    const busy = view.work !== undefined;
    setText(this.model, t('train.model', { model: view.model }));
    this.commands.show(
      node,
      busy ? [...(view.history.length > 0 ? ['finish'] : []), 'cancel'] : ['train', 'evaluate'],
      view.result ? undefined : 'train',
    );
    this.rareCommands.show(node, busy ? [] : Object.keys(RARE_COMMANDS));
    this.showError(view.error);
    this.work.show(view.work);
    const rejected = Boolean(view.problems?.length);
    this.showRejection(busy ? {} : { problems: view.problems, versions: view.versions });
    this.acceptance.show(node, rejected && !busy ? ['accept'] : []);
    this.showWarnings((!busy && !view.result && view.warnings) || []);
    this.result.dataset.rejected = String(rejected);
    this.showResult(busy ? undefined : view.result);
    this.report.show(view.report && !busy ? node.id : undefined);
    this.toLive.hidden = busy || rejected || !view.result;
    this.showCurves(view.history);
    this.collected.show(view);
    this.versions.show(view.versions, node, busy);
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
