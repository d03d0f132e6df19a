// Classifies windows behind the guards: without the bad electrodes, and with a verdict on the movement.
import { argMax } from '../base/arrays';
import { RecentCache } from '../base/recent-cache';
import { type Answer, answerOf } from '../models/answer';
import { classicalKinds } from '../models/classical/kinds';
import type { Model, Predictor } from '../models/model';
import type { Findings, WithheldReason } from '../signal/prediction';
import { samplesIn } from '../signal/signal';
import { MAX_STREAMS } from '../signal/stream-states';
import { GuardFit } from './guard-fit';
import { type GuardedWindow, Guards } from './guards';
import type { GuardOptions } from './options';
import { type Refit, Refits } from './refits';

/** Nothing is commanded for at least this long after an electrode has failed, so that a replay shows the pause too. */
const REFIT_MS = 150;
const MAX_USERS = 4;

export interface GuardRequest extends Omit<GuardedWindow, 'values'> {
  options: GuardOptions;
  /** Windows with the same key share their guards. */
  key: string;
  /** The source can wait for a refit. */
  replay?: boolean;
}

interface StreamState {
  guards: Guards;
  /** The predictor in use, and the channels that it does without. */
  predictor: Predictor;
  without: number[];
  pause?: { channels: number[]; fromSample: number };
}

const covers = (channels: number[], others: number[]): boolean => others.every((other) => channels.includes(other));

export class GuardedModel {
  private readonly fit: GuardFit;
  private readonly refits: Refits;
  private readonly streams = new RecentCache<StreamState>(MAX_USERS * MAX_STREAMS);
  private readonly isNetwork: boolean;

  constructor(
    private readonly model: Model,
    private readonly predictor: Predictor,
    refit: Refit,
  ) {
    this.fit = new GuardFit(model, !predictor.regressed);
    this.refits = new Refits(refit);
    this.isNetwork = !Object.hasOwn(classicalKinds, model.kind);
  }

  /** Overwrites the bad channels of `values`, so that its amplitude is that of the muscles. */
  async predict(values: Float32Array, request: GuardRequest): Promise<Answer & { findings: Findings }> {
    const state = this.streams.get(request.key, () => ({
      guards: new Guards(this.fit, request.options),
      predictor: this.predictor,
      without: this.fit.unusedChannels,
    }));
    const { guards, predictor } = state;
    // A model that can lend its traces goes first. If the guards then find a bad electrode, that answer is not used.
    const allGood = guards.badChannels.length === 0 && state.without.length === 0;
    const early = allGood && predictor.traces ? answerOf(predictor, values) : undefined;
    guards.observe({ ...request, values }, early && predictor.traces?.());
    const { badChannels, badElectrodes, tooFewLeft } = guards;
    const unfit = tooFewLeft ? 'bad-electrodes' : await this.choosePredictor(state, request);
    this.fit.fill(values, badChannels);
    const { probabilities, regressed } = early && badChannels.length === 0 ? early : answerOf(state.predictor, values);
    // Also during a refit, so that a strange movement is not commanded the moment that it ends.
    if (!tooFewLeft) guards.judge(argMax(probabilities), regressed);
    const { unknown, moved } = guards.movement;
    const withheld = unfit ?? (unknown && moved ? 'moved' : undefined);
    const findings = {
      ...(withheld && { withheld }),
      ...(unknown && { unknown }),
      ...(moved && { moved }),
      ...(badChannels.length > 0 && { badChannels, badElectrodes }),
    };
    return { probabilities, findings, regressed };
  }

  /** Puts a predictor in use that does without the bad channels, or says why there is none. */
  private async choosePredictor(state: StreamState, request: GuardRequest): Promise<WithheldReason | undefined> {
    const { badChannels } = state.guards;
    if (this.isNetwork) return undefined;
    if (!this.model.kept) return badChannels.length > 0 ? 'bad-electrodes' : undefined;
    if (!covers(state.pause?.channels ?? state.without, badChannels)) {
      state.pause = { channels: badChannels, fromSample: request.firstSample };
    }
    if (badChannels.join() !== state.without.join()) {
      const outcome =
        badChannels.length === this.fit.unusedChannels.length
          ? this.predictor
          : await this.refits.without(badChannels, request.replay ?? false);
      if (typeof outcome === 'object') [state.predictor, state.without] = [outcome, badChannels];
      // While a recovered channel is fitted in, the predictor without it still serves.
      else if (!covers(state.without, badChannels)) return outcome === 'failed' ? 'bad-electrodes' : 'refitting';
    }
    const paused = request.firstSample - (state.pause?.fromSample ?? -Infinity);
    if (paused >= 0 && paused < samplesIn(REFIT_MS, this.model.input.sampleRate)) return 'refitting';
    state.pause = undefined;
    return undefined;
  }
}
