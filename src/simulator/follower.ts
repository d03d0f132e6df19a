// A simulated person who does as prompted, for trying a guided calibration without hardware.
import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { isRest } from '../signal/prediction';
import { type Block, samplesIn } from '../signal/signal';
import { Forearm } from './forearm';
import { checkedGestures, MAX_GESTURES, MAX_NAME_LENGTH, type SimulatorOptions } from './options';
import { gestureNumber, REST, repetitionParts } from './protocol';
import { Troubles } from './troubles';

const REACTION_MS = 200;

/** What the person does for so many samples. It is labelled only when they choose it themselves. */
interface Part {
  gesture: string;
  samples: number;
  labelled?: boolean;
}

export class Follower {
  /** What the person is doing now. */
  gesture: string = REST;
  private readonly listed: string[];
  /** The listed gestures, then any others that prompts have named. */
  private readonly known: string[];
  private readonly prompted = new Set<string>();
  /** The gesture last asked for; none while the person cycles by themselves. */
  private wanted?: string = REST;
  private parts: Part[] = [];
  private forearm?: Forearm;

  constructor(
    private readonly options: SimulatorOptions,
    private readonly troubles = new Troubles(options),
  ) {
    this.listed = checkedGestures(options);
    this.known = [...this.listed];
  }

  /** Takes a gesture's name, or a prompt from emg-cue. */
  tell(payload: unknown): void {
    const prompt = isRecord(payload) && payload.kind === 'prompt' ? payload : undefined;
    const gesture = prompt ? (prompt.gesture ?? (prompt.state === 'done' ? undefined : REST)) : (payload ?? '');
    if (gesture !== undefined) this.learn(gesture);
    // A countdown repeats its prompt.
    if (gesture === this.wanted) return;
    this.wanted = gesture as string | undefined;
    this.parts = [{ gesture: this.gesture, samples: samplesIn(REACTION_MS, this.options.sampleRate) }];
  }

  /** Never ends. Each block is made when it is asked for, so that it follows the latest prompt. */
  *blocks(): Generator<Block> {
    const size = Math.max(1, samplesIn(this.options.blockMs, this.options.sampleRate));
    this.forearm ??= new Forearm(this.options, this.options.subject, this.troubles);
    for (;;) {
      if (this.parts.length === 0) this.parts = this.nextParts();
      const [part] = this.parts;
      if (part.gesture !== this.gesture) this.forearm.perform(gestureNumber(part.gesture, this.known));
      this.gesture = part.gesture;
      const block = this.forearm.next(Math.min(size, part.samples));
      part.samples -= block.samples;
      if (part.samples === 0) this.parts.shift();
      yield part.labelled ? { ...block, label: this.troubles.labelOf(part.gesture) } : block;
    }
  }

  private nextParts(): Part[] {
    if (this.wanted !== undefined) return [{ gesture: this.wanted, samples: Infinity }];
    // A model knows only the gestures that were prompted.
    const gestures = this.prompted.size > 0 ? [...this.prompted] : this.listed;
    return repetitionParts(gestures, this.options).map(({ label, samples }) => ({
      gesture: label,
      samples,
      labelled: true,
    }));
  }

  private learn(gesture: unknown): void {
    if (typeof gesture !== 'string' || gesture === '' || gesture.length > MAX_NAME_LENGTH) {
      throw new MyographError(
        'BAD_INPUT',
        "The simulator cannot use msg.payload. Send start, stop, a trouble, a gesture's name or a prompt from emg-cue.",
      );
    }
    if (isRest(gesture)) return;
    if (!this.known.includes(gesture)) {
      if (this.known.length >= MAX_GESTURES) {
        throw new MyographError(
          'LIMIT',
          `The simulator knows at most ${MAX_GESTURES} gestures. Deploy again to clear them.`,
        );
      }
      this.known.push(gesture);
    }
    this.prompted.add(gesture);
  }
}
