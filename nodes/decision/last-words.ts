// The safe states that a closing decision sent to moving devices. A deploy may lose them, so its successor repeats them.
import type { Decision } from '../../src/control/decider';
import { topicOf } from '../../src/control/topic-deciders';
import type { Message } from '../shared/host';

export type LastWord = Message & { payload: Decision };

const byNode = new Map<string, LastWord[]>();

/** Keeps the latest of each topic. */
export function leaveLastWords(nodeId: string, words: LastWord[]): void {
  byNode.set(nodeId, [...new Map(words.map((word) => [topicOf(word), word])).values()]);
}

export function takeLastWords(nodeId: string): LastWord[] {
  const words = byNode.get(nodeId) ?? [];
  byNode.delete(nodeId);
  return words;
}

/** The successor's safe state. It also sets the old outputs to zero, whose names the successor may never learn. */
export function restate({ payload }: LastWord, safeState: Decision): Decision {
  const outputs = (payload.outputs ?? safeState.outputs) && { ...payload.outputs, ...safeState.outputs };
  return { ...safeState, ...(outputs && { outputs }) };
}
