// Notices work that vanished without an outcome, as after Cancel, Stop or a deploy. The outcome of earlier work
// is still in the views, and must not pass for its own.
import type { ScreenState } from '../state';
import type { StepName } from './parts';

interface EarlyEnd {
  /** Where the work can be started again. */
  step: StepName;
  text: string;
}

export class EarlyEnds {
  private person?: string;
  private wasTesting = false;
  /** The model's newest version while the trainer listened. Later in the work, the adapted one is already listed. */
  private adaptingFrom?: { version?: number };

  /** Call it with every state. */
  notice({ person, views: { trainer, 'control-test': test } }: ScreenState): EarlyEnd | undefined {
    const { person: personBefore, wasTesting, adaptingFrom } = this;
    const [adapting, version] = [trainer?.adapting?.state, trainer?.versions[0]?.number];
    this.person = person?.id;
    if (this.person !== personBefore) [this.wasTesting, this.adaptingFrom] = [false, undefined];
    // In the middle of a deploy the nodes are absent, which says nothing yet about their work.
    if (test) this.wasTesting = test.state === 'running';
    if (adapting === 'listening') this.adaptingFrom = { version };
    else if (trainer && !trainer.work) this.adaptingFrom = undefined;

    if (this.person !== personBefore) return undefined;
    if (wasTesting && test?.state === 'idle' && !test.error) {
      return { step: 'tests', text: 'The test ended early and was not saved.' };
    }
    if (adaptingFrom && !this.adaptingFrom && adaptingFrom.version === version && adapting !== 'refused') {
      return { step: 'calibrate', text: 'Adapting ended early, so your model is as it was.' };
    }
    return undefined;
  }
}
