// How the calibration or the adapting went, and the person's earlier results.
import { sum } from '../../../../src/base/arrays';
import { scoreText } from '../../../../src/calibration/verdict';
import type { PersonRecord } from '../../../../src/people/person-record';
import { type Child, html } from '../../../editor/dom';
import type { ResultView, TrainerView } from '../../../shared/views';
import type { ScreenState } from '../../state';
import { announce } from '../announcements';
import { call } from '../gateway';
import { action, actions, type Guide, heading, meter, note, percent, region, type Step } from '../parts';
import { tileOf, tiles } from '../pictures';
import { historyOf } from './figures';

const headlineOf = (result: ResultView): string =>
  result.outputs ? `Your effort is followed with ${scoreText(result)}` : `${percent(result.accuracy)} recognised`;

/** Continuous outputs have no score for each gesture. */
function scoresOf({ gestures, confusion, outputs }: ResultView): Child {
  if (outputs) return undefined;
  const tested = gestures.map((gesture, at) => ({ gesture, recall: confusion[at][at] / sum(confusion[at]) }));
  return tiles(tested.map(({ gesture, recall }) => tileOf(gesture, Number.isNaN(recall) ? '–' : percent(recall))));
}

/** A trainer that waits for "train" has a whole calibration, and no model has been made since. */
function isUntrained({ calibration, versions, problems }: TrainerView): boolean {
  if (!calibration || calibration.takes < calibration.prompts || problems?.length) return false;
  return !versions.some(({ date }) => Date.parse(date) > Date.parse(calibration.startedAt));
}

export class ResultStep implements Step {
  readonly needs = 'trainer';
  private readonly progress = meter('Learning');
  private readonly outcome = region((shown: { trainer?: TrainerView; person?: string }) =>
    this.outcomeOf(shown.trainer),
  );
  private readonly history = region(historyOf);
  readonly element = html('section', {}, this.outcome.element, this.history.element);
  private wasBusy = false;
  private person?: string;

  constructor(private readonly guide: Guide) {}

  enter({ person }: ScreenState): void {
    this.person = person?.id;
    this.history.show(undefined);
    if (!person) return;
    this.guide.attempt(async () => {
      const record = await call<PersonRecord>(`myograph/people/${person.id}`);
      if (person.id === this.person) this.history.show(record);
    });
  }

  show(state: ScreenState): void {
    const { trainer } = state.views;
    const busy = trainer?.work !== undefined;
    this.progress.value = trainer?.work?.fraction ?? 0;
    // What was collected changes with live signal, and is not shown.
    this.outcome.show({ trainer: busy ? undefined : trainer && { ...trainer, collected: [] }, person: this.person });
    if (this.wasBusy && !busy) {
      announce(this.element.querySelector('h1')?.textContent ?? '', 'done');
      this.enter(state);
    }
    this.wasBusy = busy;
  }

  private outcomeOf(trainer?: TrainerView): Child[] {
    const { guide } = this;
    if (!trainer) return [heading('You can relax'), html('p', {}, 'Your gestures are being learnt.'), this.progress];
    const { result, problems = [], error, adapting, versions, warnings = [] } = trainer;
    const again = action('Calibrate', () => guide.goTo('calibrate'), 'main');
    const onward = actions(action('Try it', () => guide.next(), 'main'));
    const hasModel = adapting !== undefined || versions.some(({ inUse }) => inUse);
    if (error || problems.length > 0) {
      return [
        heading('That did not work'),
        ...(error ? [error] : problems).map((problem) => note('error', problem)),
        hasModel && html('p', {}, 'Your earlier model stays in use.'),
        !error && result && scoresOf(result),
        actions(again),
      ];
    }
    if (isUntrained(trainer)) {
      const train = action('Learn my gestures', () => guide.send('trainer', 'train'), 'main');
      return [heading('All gestures are recorded'), actions(train)];
    }
    if (adapting?.state === 'done') {
      return [heading('Adapted'), note(adapting.complete ? 'good' : 'warning', adapting.text), onward];
    }
    if (!hasModel) return [heading('No calibration yet'), actions(again)];
    return [
      heading(result ? headlineOf(result) : 'Your model is ready'),
      result && scoresOf(result),
      ...(result?.warnings ?? warnings).map((warning) => note('warning', warning)),
      onward,
    ];
  }
}
