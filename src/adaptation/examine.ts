// Decides what a stretch of unlabelled signal supports, and refuses one that supports nothing.
import { MyographError } from '../base/errors';
import { restGestureOf } from '../control/rest-gesture';
import type { Dataset } from '../datasets/dataset';
import { type Stretches, stretchesOf } from '../datasets/stretches';
import { isStraight } from '../datasets/wiring';
import type { Model } from '../models/model';
import { findBadChannels } from './bad-channels';
import { listed, namedChannels } from './findings';
import type { Hold } from './holds';
import { type Reference, referenceOf } from './reference';
import { releasedReferenceOf } from './released-reference';
import { restingLabels } from './resting';
import { type Candidate, LEAST_LEAD, surveySignal } from './survey';

/** 128 MB. */
const MOST_FLOATS = 2 ** 25;
/** Up to this share of the gestures, a shift of the whole wearing cannot be told from a change of gesture. */
const SHARE_TO_LEARN = 0.6;
/** Rest and any one gesture look like rest and some other gesture in some other order. */
const LEAST_GESTURES = 3;
const LEAST_LIKENESS = { wearer: 0.45, others: 0.3 };
const CLEAR_LIKENESS = 0.55;

export interface Examined extends Candidate {
  signal: Stretches;
  holds: Hold[];
  badChannels: number[];
  straySeconds: number;
  /** Whether it holds enough of the gestures to learn from. */
  enough: boolean;
  /** Whether those look like the calibrated ones. */
  alike: boolean;
  /** Whether the order fits well, and no other nearly as well. */
  clear: boolean;
}

export function refusal(text: string): MyographError {
  return new MyographError('BAD_INPUT', `${text} The model stays as it was.`);
}

function signalOf(data: Dataset, { gestures }: Model, { holdSeconds }: Reference): Stretches {
  const signal = stretchesOf(data, MOST_FLOATS);
  const seconds = (signal?.values.length ?? 0) / data.input.channels / data.input.sampleRate;
  const needed = gestures.length * Math.min(1, holdSeconds);
  if (signal && seconds >= needed) return signal;
  throw refusal(
    `The signal is too short to adapt on: ${seconds.toFixed(1)} s for ${gestures.length} gestures. Hold each gesture for about 3 s.`,
  );
}

function requireWorking(bad: number[], channels: number): void {
  if (channels - bad.length >= Math.max(channels / 2, Math.min(channels, 2))) return;
  const which = bad.length === channels ? 'Every channel is' : `${bad.length} of the ${channels} channels are`;
  throw refusal(`${which} flat or without muscle signal. Check the electrodes and the cable.`);
}

/** `flagged` are the channels that the board reported as off. The model must keep signal, or be a connectivity model. */
export function examineSignal(model: Model, data: Dataset, flagged: readonly number[] = []): Examined {
  const { gestures, input } = model;
  const reference = model.kept ? referenceOf(model) : releasedReferenceOf(model);
  const signal = signalOf(data, model, reference);
  const badChannels = [...new Set([...flagged, ...findBadChannels(signal, reference)])].sort((a, b) => a - b);
  requireWorking(badChannels, input.channels);
  const { holds, levels, candidates, scrambled, straySeconds } = surveySignal(
    signal,
    reference,
    badChannels,
    input.layout ?? data.input.layout,
  );
  const [best, second] = candidates;
  if (!best) throw refusal('Nothing in the signal is held for long enough. Hold each gesture for about 3 s.');
  const restName = restGestureOf(model);
  const rest = restName === undefined ? -1 : gestures.indexOf(restName);
  const resting = restingLabels({ holds, levels, labels: best.labels }, reference, rest);
  const seen = best.seen.filter((label) => !resting.includes(label));
  return {
    ...best,
    seen,
    signal,
    holds,
    badChannels,
    straySeconds,
    enough: seen.length > SHARE_TO_LEARN * gestures.length && seen.length >= Math.min(gestures.length, LEAST_GESTURES),
    alike: !scrambled && best.likeness >= LEAST_LIKENESS[reference.of],
    clear: best.likeness >= CLEAR_LIKENESS && (second === undefined || second.cost - best.cost > LEAST_LEAD),
  };
}

export const isUnchanged = ({ wiring }: Examined): boolean => isStraight(wiring, wiring.sources.length);

/** Refuses signal that supports neither learning nor a new order. */
export function requireSupport({ gestures }: Model, found: Examined): void {
  const { badChannels, enough, alike, clear } = found;
  const seen = found.seen.length;
  if (alike && (enough || (seen >= LEAST_GESTURES && clear && !isUnchanged(found)))) return;
  const bad = badChannels.length > 0 ? ` There is no muscle signal on ${namedChannels(badChannels)}.` : '';
  if (seen >= LEAST_GESTURES && !alike) {
    throw refusal(
      `The signal fits no order of the electrodes: its gestures are unlike the calibrated ones.${bad} Check the placement and the wiring, or calibrate again.`,
    );
  }
  throw refusal(
    `In any order of the electrodes, the signal holds ${seen > 1 ? `only ${seen}` : 'at most one'} of the ${gestures.length} gestures, which is too few to adapt on.${bad} Hold each of ${listed(gestures)} for about 3 s; if you did, check the wiring or calibrate again.`,
  );
}
