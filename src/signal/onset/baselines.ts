// The resting levels measured so far, and the file in which a node keeps them.
import { readFileSync } from 'node:fs';
import { writeAtomically } from '../../base/atomic-file';
import { hasCode, MyographError } from '../../base/errors';
import { validator } from '../../base/validator';
import type { Block } from '../signal';

const FORMAT = 'myograph-onset';
const VERSION = 1;
/** Beyond this, the oldest is forgotten. */
const MAX_BASELINES = 64;

export interface Baseline {
  /** What the level depends on besides the person: the channels, rate, unit, filters and smoothing. */
  setup: string;
  subject?: string;
  mean: number;
  deviation: number;
}

export function setupOf({ channels, sampleRate, unit, stages }: Block, smoothMs: number): string {
  return JSON.stringify({ channels, sampleRate, unit, stages, smoothMs });
}

/** Signal that names no subject takes the latest baseline that fits. */
export function findBaseline(baselines: readonly Baseline[], setup: string, subject?: string): Baseline | undefined {
  return baselines.findLast((known) => known.setup === setup && (subject === undefined || known.subject === subject));
}

export function withBaseline(baselines: readonly Baseline[], added: Baseline): Baseline[] {
  const others = baselines.filter(({ setup, subject }) => setup !== added.setup || subject !== added.subject);
  return [...others, added].slice(-MAX_BASELINES);
}

const size = { type: 'number', minimum: 0 };
const isBaselineFile = validator().compile<{ baselines: Baseline[] }>({
  type: 'object',
  required: ['format', 'version', 'baselines'],
  properties: {
    format: { const: FORMAT },
    version: { const: VERSION },
    baselines: {
      type: 'array',
      maxItems: MAX_BASELINES,
      items: {
        type: 'object',
        required: ['setup', 'mean', 'deviation'],
        properties: { setup: { type: 'string' }, subject: { type: 'string' }, mean: size, deviation: size },
      },
    },
  },
});

/** A file that does not exist holds none. */
export function readBaselines(path: string): Baseline[] {
  try {
    const content: unknown = JSON.parse(readFileSync(path, 'utf8'));
    if (isBaselineFile(content)) return content.baselines;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return [];
  }
  throw new MyographError(
    'BAD_FILE',
    `The saved threshold in ${path} is unreadable or from a newer Myograph. Rest the arm: emg-onset calibrates again.`,
  );
}

export function writeBaselines(path: string, baselines: readonly Baseline[]): Promise<void> {
  return writeAtomically(path, [JSON.stringify({ format: FORMAT, version: VERSION, baselines }), '\n']);
}
