// Notes the labels that go into the stages, to name those of which no window comes out.
import { groupBy, naturalOrder } from '../base/arrays';
import type { Annotation } from '../signal/signal';
import type { Dataset } from './dataset';

export class LabelCensus {
  private readonly labelsOf = new Map<string, Set<string>>();

  /** `subjects` is how many there are in all, where only some are noted here. */
  constructor(private readonly subjects = 0) {}

  note({ label, subject = '1' }: Annotation): void {
    if (label !== undefined) this.labelsOf.set(subject, (this.labelsOf.get(subject) ?? new Set<string>()).add(label));
  }

  /** One sentence for each label that a subject has in the signal and not in `data`. */
  unlearnt(data?: Dataset): string[] {
    const missing = new Map([...this.labelsOf].map(([subject, labels]) => [subject, new Set(labels)]));
    for (let index = 0; data && index < data.size; index++) {
      missing.get(data.subjectNames[data.subjects[index]])?.delete(data.gestures[data.labels[index]]);
    }
    const cases = [...missing].flatMap(([subject, labels]) => [...labels].map((label) => ({ subject, label })));
    return [...groupBy(cases, ({ label }) => label)]
      .sort(([a], [b]) => naturalOrder(a, b))
      .map(([label, own]) => {
        const whose =
          own.length < Math.max(missing.size, this.subjects)
            ? ` of subject ${own.map(({ subject }) => subject).join(', ')}`
            : '';
        return `The label ${JSON.stringify(label)}${whose} is in the signal, but gave no window, so it is neither learnt nor tested. Hold it for longer, shorten the window, or check emg-onset.`;
      });
  }
}
