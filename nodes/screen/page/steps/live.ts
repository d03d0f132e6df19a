// Live use: a hand that moves with the decision, and why it does not when it does not.
import { safe } from '../../../admin/locales/en-US/plugin.json';
import { type Child, html, setText } from '../../../editor/dom';
import { channelList } from '../../../editor/sidebar/text';
import type { ScreenState } from '../../state';
import { announce } from '../announcements';
import { MovingHand } from '../hand/moving-hand';
import { blended, FIGURES } from '../hand/poses';
import { action, actions, type Guide, heading, meter, note, region, type Step, setName, strong } from '../parts';
import { drawingOf, isResting, pictureOf } from '../pictures';

/** The sidebar's words, but for those that speak of the editor. */
const REASONS: Record<string, string> = { ...safe, 'lead-off': 'Electrodes are off. The Electrodes step says which.' };
/** These have a notice of their own. */
const TOLD_ELSEWHERE = ['stopped', 'moved'];

interface Findings {
  reason?: string;
  moved?: boolean;
  leftOut: number[];
}

export class LiveStep implements Step {
  readonly needs = 'classifier';
  private readonly hand = new MovingHand();
  private readonly handFrame = html('div', { class: 'picture large', 'aria-hidden': 'true' }, this.hand.element);
  private readonly undrawn = region((gesture?: string) => [gesture !== undefined && pictureOf(gesture, 'large')]);
  private readonly name = html('p', { class: 'gesture', role: 'status' });
  private readonly strength = meter('Strength');
  private readonly unknown = html('p');
  private readonly findings = region((found: Findings) => this.notesOn(found), { role: 'status' });
  private readonly stage = html(
    'div',
    { class: 'stage' },
    html('div', { class: 'region' }, this.handFrame, this.undrawn.element),
    html(
      'div',
      { class: 'beside' },
      heading('Your hand now'),
      this.name,
      this.strength,
      this.unknown,
      this.findings.element,
    ),
  );
  readonly element = html('section', { class: 'live' }, this.stage);
  private moved = false;

  constructor(private readonly guide: Guide) {}

  show({ views: { classifier, decision } }: ScreenState): void {
    const gesture = decision?.gesture ?? classifier?.gesture ?? 'rest';
    const [drawing, reason] = [drawingOf(gesture), decision?.safeReason];
    // A continuous output moves the hand as far as it goes.
    const share = decision?.outputs ? decision.strength : 1;
    if (drawing) this.hand.moveTo(share < 1 ? blended(FIGURES.rest, [[FIGURES[drawing], share]]) : FIGURES[drawing]);
    this.handFrame.hidden = !drawing;
    this.undrawn.show(drawing ? undefined : gesture);
    this.stage.dataset.tone = reason || isResting(gesture) ? 'calm' : 'active';
    setName(this.name, gesture);
    this.strength.hidden = !decision;
    this.strength.value = decision?.strength ?? 0;
    setText(this.unknown, classifier?.unknown ? 'That is not one of your gestures.' : '\u00a0');
    const moved = classifier?.moved ?? false;
    if (moved && !this.moved) announce('The electrodes seem to have moved.', 'alarm');
    this.moved = moved;
    const leftOut = (classifier?.badElectrodes ?? []).map(({ channel }) => channel).sort((a, b) => a - b);
    this.findings.show({ reason: TOLD_ELSEWHERE.includes(reason ?? '') ? undefined : reason, moved, leftOut });
  }

  private notesOn({ reason, moved, leftOut }: Findings): Child[] {
    const { guide } = this;
    return [
      moved && note('warning', strong('The electrodes seem to have moved.'), 'Adapting can mend that.'),
      moved && actions(action('Adapt', () => guide.send('trainer', 'adapt'), 'main')),
      reason && note('warning', strong('Nothing is commanded.'), REASONS[reason] ?? reason),
      reason === 'no-model' && actions(action('Calibrate', () => guide.goTo('calibrate'), 'main')),
      leftOut.length > 0 &&
        note('warning', strong(`Check electrode ${channelList(leftOut)}.`), 'It is left out for now.'),
    ];
  }
}
