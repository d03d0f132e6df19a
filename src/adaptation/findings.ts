// What adapting found, as data and in words.

export interface Findings {
  /** Electrodes round the arm, since the model was calibrated or last adapted: what channel 1 saw, channel 1 + turn sees now. */
  turn: number;
  /** The same along the arm. */
  shift: number;
  mirrored: boolean;
  /** Live channels, counting from 0. */
  reversedChannels: number[];
  badChannels: number[];
  gesturesSeen: string[];
  gesturesMissing: string[];
  /** How much of the signal was like none of the gestures, and was left out. */
  straySeconds: number;
  /** False when there were too few gestures to learn from, and only the channels' order and signs were changed. */
  learnt: boolean;
  /** All of this in a few sentences. */
  text: string;
}

const list = new Intl.ListFormat('en-GB');
export const listed = (items: string[]): string => list.format(items);

/** "channel 3", or "channels 3 and 5". */
export function namedChannels(channels: number[]): string {
  return `channel${channels.length > 1 ? 's' : ''} ${listed(channels.map((channel) => String(channel + 1)))}`;
}

const electrodes = (count: number): string =>
  Math.abs(count) === 1 ? 'one electrode' : `${Math.abs(count)} electrodes`;

/** `whyUnlearnt` takes the place of the usual reason, which is that too few gestures were seen. */
export function withText(found: Omit<Findings, 'text'>, whyUnlearnt?: string): Findings {
  const { turn, shift, mirrored, reversedChannels, badChannels, gesturesSeen, gesturesMissing, learnt } = found;
  const moves = [
    ...(mirrored ? ['the other way round'] : []),
    // After mirroring, the turn depends on where the numbering starts, and would only puzzle.
    ...(turn !== 0 && !mirrored ? [`turned by ${electrodes(turn)}`] : []),
    ...(shift !== 0 ? [`shifted along the arm by ${electrodes(shift)}`] : []),
  ];
  const sentences = [
    moves.length > 0 ? `The electrodes are ${listed(moves)}.` : 'The electrodes are in the same order as before.',
    reversedChannels.length > 0 && `The leads of ${namedChannels(reversedChannels)} are reversed.`,
    badChannels.length > 0 &&
      `There is no muscle signal on ${namedChannels(badChannels)}${learnt ? ', which the model now leaves out' : ''}.`,
    found.straySeconds > 0 &&
      `${found.straySeconds.toFixed(1)} s of the signal were like none of the gestures, and were left out.`,
    learnt && gesturesMissing.length === 0 && `The model learnt from all ${gesturesSeen.length} gestures.`,
    learnt &&
      gesturesMissing.length > 0 &&
      `The model learnt from ${listed(gesturesSeen)}, but did not see ${listed(gesturesMissing)}.`,
    !learnt &&
      (whyUnlearnt ??
        `It saw only ${listed(gesturesSeen)}, so it changed nothing else. Adapt again with every gesture.`),
  ];
  return { ...found, text: sentences.filter(Boolean).join(' ') };
}
