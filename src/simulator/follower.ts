// A simulated person who does as prompted, for trying a guided calibration without hardware.
import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { isRest } from '../signal/prediction';
import { type Block, samplesIn } from '../signal/signal';
import { type Efforts, effortsIn } from './efforts';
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
  /** In place of the whole gesture. */
  efforts?: Efforts;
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
  private efforts?: Efforts;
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
    const efforts = prompt && effortsIn(prompt);
    if (efforts) {
      this.grade(efforts);
      return;
    }
    const gesture = prompt ? (prompt.gesture ?? (prompt.state === 'done' ? undefined : REST)) : (payload ?? '');
    if (gesture !== undefined) this.learn(gesture);
    // A countdown repeats its prompt.
    const last = this.parts.at(-1);
    if (gesture === this.wanted && !(last?.efforts && last.samples === Infinity)) return;
    this.wanted = gesture as string | undefined;
    this.parts = [
      { gesture: this.gesture, efforts: this.efforts, samples: samplesIn(REACTION_MS, this.options.sampleRate) },
    ];
  }

  /** Never ends. Each block is made when it is asked for, so that it follows the latest prompt. */
  *blocks(): Generator<Block> {
    const size = Math.max(1, samplesIn(this.options.blockMs, this.options.sampleRate));
    this.forearm ??= new Forearm(this.options, this.options.subject, this.troubles);
    for (;;) {
      if (this.parts.length === 0) this.parts = this.nextParts();
      const [part] = this.parts;
      if (part.gesture !== this.gesture || part.efforts !== this.efforts) this.begin(part, this.forearm);
      const block = this.forearm.next(Math.min(size, part.samples));
      part.samples -= block.samples;
      if (part.samples === 0) this.parts.shift();
      yield part.labelled ? { ...block, label: this.troubles.labelOf(part.gesture) } : block;
    }
  }

  private begin({ gesture, efforts }: Part, forearm: Forearm): void {
    this.gesture = gesture;
    this.efforts = efforts;
    if (efforts) forearm.exert(efforts.map(([name, effort]) => [gestureNumber(name, this.known) ?? 0, effort]));
    else forearm.perform(gestureNumber(gesture, this.known));
  }

  /** Efforts come faster than a person reacts, so each takes its turn after those that are under way. */
  private grade(efforts: Efforts): void {
    for (const [gesture] of efforts) this.learn(gesture);
    let left = samplesIn(REACTION_MS, this.options.sampleRate);
    const underWay = [
      ...this.parts,
      { ...(this.parts.at(-1) ?? { gesture: this.gesture, efforts: this.efforts }), samples: Infinity },
    ].flatMap((part) => {
      const samples = Math.min(part.samples, left);
      left -= samples;
      return samples > 0 ? [{ ...part, samples }] : [];
    });
    this.wanted = efforts[0]?.[0] ?? REST;
    this.parts = [...underWay, { gesture: this.wanted, efforts, samples: Infinity }];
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
