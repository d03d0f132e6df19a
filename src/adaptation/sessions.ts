// Brings the signal that a model keeps up to date with a new wearing.

import { sum } from '../base/arrays';
import { sharedFloats } from '../base/shared-arrays';
import { type Stretches, USUAL_FLOATS } from '../datasets/stretches';
import { inverted, isStraight, rewire, type Wiring } from '../datasets/wiring';
import type { KeptSignal, Model, Session } from '../models/model';
import type { Examined } from './examine';

const MOST_SESSIONS = 10;
const WEARER = 'wearer';

/** The holds under the names that were found for them, as further repetitions. Holds shorter than a window are dropped. */
export function labelledHolds(
  { input, gestures, kept }: Model,
  { signal: { step, values }, holds, labels, seen }: Examined,
): Stretches {
  const { channels } = input;
  const earlier = kept ? [kept.calibration, ...kept.sessions].flatMap(({ stretches }) => stretches) : [];
  const repetition = 1 + earlier.reduce((highest, stretch) => Math.max(highest, stretch.repetition), 0);
  const usable = holds.flatMap((hold, index) =>
    !seen.includes(labels[index]) || hold.samples < input.samples + (input.context - 1) * step
      ? []
      : { ...hold, gesture: gestures[labels[index]] },
  );
  const joined = sharedFloats(channels * sum(usable.map(({ samples }) => samples)));
  let at = 0;
  const stretches = usable.map(({ gesture, firstSample, samples }) => {
    joined.set(values.subarray(firstSample * channels, (firstSample + samples) * channels), at);
    at += samples * channels;
    return { gesture, subject: WEARER, repetition, samples };
  });
  return { step, stretches, values: joined };
}

/** The kept signal as the electrodes would record it now, given the wiring from their channels to the model's. */
export function asWornNow(kept: KeptSignal, wiring: Wiring, channels: number): KeptSignal {
  if (isStraight(wiring, channels)) return kept;
  const back = inverted(wiring);
  const rewired = (part: Stretches): Stretches => ({ ...part, values: rewire(part.values, channels, back) });
  return {
    calibration: rewired(kept.calibration),
    ...(kept.onsets && { onsets: rewired(kept.onsets) }),
    sessions: kept.sessions.map((session) => ({
      ...rewired(session),
      badChannels: session.badChannels.map((channel) => wiring.sources[channel]),
    })),
  };
}

/** The oldest sessions make room. The calibration always stays. */
export function withSession({ sessions, ...calibrated }: KeptSignal, latest: Session): KeptSignal {
  const kept = [...sessions, latest].slice(-MOST_SESSIONS);
  while (kept.length > 1 && sum(kept.map(({ values }) => values.length)) > USUAL_FLOATS) kept.shift();
  return { ...calibrated, sessions: kept };
}
