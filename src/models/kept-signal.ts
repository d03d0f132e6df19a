// The signal that a model keeps, so that it can be fitted again on other channels or for another wearing.
import type { Dataset } from '../datasets/dataset';
import { onsetStretchesOf } from '../datasets/onset-stretches';
import { type Stretches, stretchesOf, windowsIn } from '../datasets/stretches';
import type { Model } from './model';

export function withCalibration(model: Model, data: Dataset): Model {
  const calibration = stretchesOf(data);
  if (!calibration) return model;
  const onsets = model.options.learnOnsets ? onsetStretchesOf(data, calibration) : undefined;
  return { ...model, kept: { calibration, ...(onsets && { onsets }), sessions: [] } };
}

/** The calibration, then the sessions in which every channel worked but those in `without`. */
export function keptParts({ kept }: Model, without: readonly number[] = []): Stretches[] {
  if (!kept) return [];
  const usable = kept.sessions.filter(({ badChannels }) => badChannels.every((channel) => without.includes(channel)));
  return [kept.calibration, ...usable];
}

/**
 * The windows of the labelled calibration, and after them those that adapting labelled, as further repetitions.
 * Their channels are in the order of the live signal. Undefined for a model that keeps none.
 */
export function calibrationOf(model: Model): Dataset | undefined {
  return model.kept && windowsIn(keptParts(model), model.input, model.gestures);
}
