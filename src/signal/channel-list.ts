// Channel numbers as people type them, counting from 1, and as the code holds them, counting from 0.
import { MyographError } from '../base/errors';
import { MAX_CHANNELS } from './signal';

export const NO_ELECTRODE = -1;

/** Reads "1-4, 9, 16-13". With `allowEmpty`, a 0 stands for a place without an electrode. */
export function parseChannels(text: string, optionName: string, allowEmpty = false): number[] {
  const words = text.replace(/\s*-\s*/g, '-').split(/[\s,]+/);
  return words.filter(Boolean).flatMap((word) => {
    if (allowEmpty && word === '0') return [NO_ELECTRODE];
    const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (!(Math.min(first, last) >= 1 && Math.max(first, last) <= MAX_CHANNELS)) {
      throw new MyographError(
        'BAD_OPTION',
        `Option ${optionName} holds ${JSON.stringify(word)}. Type channels from 1 to ${MAX_CHANNELS}, such as 1-4, 9.`,
      );
    }
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, i) => first - 1 + i * Math.sign(last - first));
  });
}

export function formatChannels(list: readonly number[]): string {
  return list.map((channel) => channel + 1).join(',');
}

export function requireDistinct(list: readonly number[], optionName: string): void {
  const seen = new Set<number>();
  for (const channel of list) {
    if (channel !== NO_ELECTRODE && seen.has(channel)) {
      throw new MyographError('BAD_OPTION', `Option ${optionName} names channel ${channel + 1} twice. Remove one.`);
    }
    seen.add(channel);
  }
}

/** `owner` names the list, such as "Option edges". */
export function requirePresent(list: readonly number[], channels: number, owner: string): void {
  const missing = list.find((channel) => channel >= channels);
  if (missing === undefined) return;
  throw new MyographError(
    'MISMATCH',
    `${owner} names channel ${missing + 1}, but the signal has ${channels} channels. Correct it, or use the signal that it was made for.`,
  );
}
