// The features on offer, and how a list of them is written.
import { type ErrorCode, MyographError } from '../../base/errors';

export const featureNames = ['mav', 'wl', 'zc', 'ssc', 'rms', 'welch'] as const;
export type FeatureName = (typeof featureNames)[number];

const featureSets = new Map<string, FeatureName[]>([
  ['hudgins', ['mav', 'wl', 'zc', 'ssc']],
  ['massa', ['wl', 'rms', 'welch']],
]);

export const featureSpellings: string[] = [...featureSets.keys(), ...featureNames];

/** Reads a list such as "hudgins, rms". */
export function parseFeatures(text: string, code: ErrorCode = 'BAD_OPTION'): FeatureName[] {
  const words = text.match(/[^\s,+]+/g) ?? [text];
  const names = words.flatMap((word) => {
    const found = featureSets.get(word) ?? featureNames.find((name) => name === word);
    if (found) return found;
    const known = featureSpellings.join(', ');
    throw new MyographError(code, `There is no feature ${JSON.stringify(word)}. List any of ${known}.`);
  });
  return [...new Set(names)];
}
