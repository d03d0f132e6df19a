// The stage behind emg-onset.
import { MyographError } from '../../base/errors';
import { type Baseline, findBaseline, setupOf, withBaseline } from '../../signal/onset/baselines';
import type { RestSource } from '../../signal/onset/calibration';
import { Detector, thresholdOf } from '../../signal/onset/detector';
import { type OnsetOptions, onsetSchema } from '../../signal/onset/options';
import { Selector } from '../../signal/onset/selector';
import type { Block, Signal } from '../../signal/signal';
import { MAX_STREAMS } from '../../signal/stream-states';
import type { Stage, StageContext, StageDefinition } from '../stage';

interface Stream {
  setup: string;
  subject?: string;
  nextSample: number;
  detector: Detector;
  selector: Selector;
}

export interface OnsetState {
  state: 'uncalibrated' | 'calibrating' | 'rest' | 'active';
  /** In the signal's unit. */
  threshold?: number;
}

function drain({ detector, selector }: Stream): Block[] {
  return [...detector.interrupt().flatMap((piece) => selector.push(piece)), ...selector.interrupt()];
}

export class OnsetStage implements Stage {
  /** Replaced, never changed, by each calibration. Set it before any signal to start from saved ones. */
  baselines: readonly Baseline[] = [];
  /** At the end of the latest block. */
  latest: OnsetState = { state: 'uncalibrated' };
  /** Unlike in other stages, a stream that breaks off may still have signal to send. The longest silent comes first. */
  private readonly streams = new Map<string, Stream>();

  constructor(
    private readonly options: OnsetOptions,
    private readonly context: StageContext,
  ) {
    if (options.restMs < 2 * options.smoothMs) {
      throw new MyographError(
        'BAD_OPTION',
        `Option restMs must be at least twice smoothMs. Use ${2 * options.smoothMs} or more.`,
      );
    }
  }

  process(input: Signal): Signal[] {
    if (input.kind !== 'block') {
      throw new MyographError('BAD_INPUT', 'emg-onset needs a stream, but got windows. Wire it before emg-window.');
    }
    const setup = setupOf(input, this.options.smoothMs);
    const known = this.streams.get(input.stream);
    const stream = known?.setup === setup && known.subject === input.subject ? known : this.open(input, setup);
    const held = known && (known !== stream || known.nextSample !== input.firstSample) ? drain(known) : [];
    stream.nextSample = input.firstSample + input.samples;
    this.streams.delete(input.stream);
    this.streams.set(input.stream, stream);

    const { detector, selector } = stream;
    const pieces = detector.push(input);
    if (detector.baseline) {
      const active = pieces.at(-1)?.active ?? this.latest.state === 'active';
      this.latest = {
        state: active ? 'active' : 'rest',
        threshold: thresholdOf(detector.baseline, this.options.deviations),
      };
    }
    return [...this.forgetOldest(), ...held, ...pieces.flatMap((piece) => selector.push(piece))];
  }

  flush(): Signal[] {
    return [...this.streams.values()].flatMap(drain);
  }

  /** Forgets every threshold, so that the next rest sets a new one. */
  recalibrate(): void {
    this.baselines = [];
    for (const { detector } of this.streams.values()) detector.baseline = undefined;
    this.rearm();
  }

  /** Lets the next labelled rest replace the threshold, which holds until then. */
  rearm(): void {
    for (const { detector } of this.streams.values()) detector.rearm();
  }

  private open({ subject, sampleRate, firstSample }: Block, setup: string): Stream {
    const detector = new Detector(
      this.options,
      sampleRate,
      {
        uncalibrated: (source) => this.reportUncalibrated(source),
        calibrated: (measured) => {
          const baseline = { setup, subject, ...measured };
          this.baselines = withBaseline(this.baselines, baseline);
          return baseline;
        },
      },
      findBaseline(this.baselines, setup, subject),
    );
    const selector = new Selector(this.options, (text) => this.context.notify(text));
    return { setup, subject, nextSample: firstSample, detector, selector };
  }

  private reportUncalibrated(source: RestSource | undefined): void {
    const { mode, restMs } = this.options;
    this.latest = { state: source ? 'calibrating' : 'uncalibrated' };
    if (source === 'start') {
      const fate = mode === 'mark' ? '' : ', and does not pass it on';
      this.context.notify(
        `emg-onset has no threshold for this signal yet, so it takes the first ${restMs} ms as rest${fate}.`,
      );
    } else if (!source) {
      const fate = mode === 'keep' ? 'takes each run of a label as a contraction' : 'passes all signal on, unmarked';
      this.context.notify(
        `emg-onset has no threshold until it has seen ${restMs} ms labelled rest. Meanwhile it ${fate}.`,
      );
    }
  }

  private forgetOldest(): Block[] {
    if (this.streams.size <= MAX_STREAMS) return [];
    const [[name, oldest]] = this.streams;
    this.streams.delete(name);
    return drain(oldest);
  }
}

export const onsetStage: StageDefinition<typeof onsetSchema, OnsetStage> = {
  type: 'onset',
  schema: onsetSchema,
  create: (options, context) => new OnsetStage(options, context),
};
