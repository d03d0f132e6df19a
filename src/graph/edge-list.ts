// Reads the edges that a user typed, whose channels count from 1.
import { MyographError } from '../base/errors';
import type { Edge } from '../signal/graph-types';

/** "1-2" joins both ways and "1>2" one way; ":0.5" adds a weight. Of an edge typed twice, the last holds. */
export function parseEdges(text = ''): Edge[] {
  const words = text.replace(/[ \t]*([->:])[ \t]*/g, '$1').split(/[\s,;]+/);
  const edges = new Map<string, Edge>();
  for (const word of words.filter(Boolean)) {
    const [, from, link, to, weightText = '1'] = /^(\d+)(->|-|>)(\d+)(?::(.+))?$/.exec(word) ?? [];
    const [source, target, weight] = [Number(from) - 1, Number(to) - 1, Number(weightText)];
    if (!(source >= 0 && target >= 0 && weight > 0 && Number.isFinite(Math.fround(weight)))) {
      throw new MyographError(
        'BAD_OPTION',
        `Option edges holds ${JSON.stringify(word)}. Type 1-2, 1>2 or 1-2:0.5, with channels from 1 and weights above 0.`,
      );
    }
    edges.set(`${source}>${target}`, { source, target, weight });
    if (link === '-') edges.set(`${target}>${source}`, { source: target, target: source, weight });
  }
  if (edges.size === 0) throw new MyographError('BAD_OPTION', 'Option edges is empty. Type some, such as 1-2, 2-3.');
  return [...edges.values()];
}
