// Cuts one unbroken stream into windows on a fixed grid, whatever its labels and however it comes in blocks.
import { MyographError } from '../base/errors';
import { type Block, bufferOf, floatsOf, type Window } from './signal';
import { sameNames, sliceTargets } from './targets';

/** 64 MB in one window, and 1 GB in all the windows of one block. */
const MAX_WINDOW_VALUES = 2 ** 24;
const MAX_VALUES_FROM_BLOCK = 2 ** 28;

/** In samples, but for `context`, a count of windows. */
export interface WindowShape {
  samples: number;
  step: number;
  context: number;
}

const endOf = (block: Block): number => block.firstSample + block.samples;

/** What holds for a window whose samples come from these blocks, and end before sample `end`. */
function fieldsOf(blocks: Block[], end: number): Block & Pick<Window, 'partLabels'> {
  const last = blocks[blocks.length - 1];
  const { label, repetition, subject, active, targets, leadOff: _, clipped: __, ...common } = last;
  const fields: Block = common;
  const oneSubject = blocks.every((block) => block.subject === subject);
  if (oneSubject && subject !== undefined) fields.subject = subject;
  // A regression model must also learn how a movement starts and ends, so with targets the last label stands.
  const followed = targets && blocks.every((block) => sameNames(block.targets?.names, targets.names));
  if (oneSubject && blocks.every((block) => (followed || block.label === label) && block.repetition === repetition)) {
    if (followed) {
      const { names, data } = sliceTargets(targets, end - 1 - last.firstSample, end - last.firstSample);
      fields.targets = { names, data: Buffer.from(new Uint8Array(data).buffer) };
    }
    if (label !== undefined) fields.label = label;
    if (repetition !== undefined) fields.repetition = repetition;
  }
  if (blocks.some((block) => block.active !== undefined)) fields.active = blocks.every((block) => block.active);
  for (const flag of ['leadOff', 'clipped'] as const) {
    if (!blocks.some((block) => block[flag]?.length)) continue;
    fields[flag] = [...new Set(blocks.flatMap((block) => block[flag] ?? []))].sort((a, b) => a - b);
  }
  const partLabels = fields.label === undefined ? [...new Set(blocks.flatMap((block) => block.label ?? []))] : [];
  return partLabels.length > 0 ? { ...fields, partLabels } : fields;
}

export class Windower {
  /** The blocks that reach into the next window or beyond. */
  private readonly held: Block[] = [];
  private readonly span: number;
  private nextStart: number;

  constructor(
    private readonly shape: WindowShape,
    first: Block,
  ) {
    this.span = shape.samples + (shape.context - 1) * shape.step;
    this.nextStart = first.firstSample;
    if (Math.max(this.span, shape.samples * shape.context) * first.channels > MAX_WINDOW_VALUES) {
      throw new MyographError(
        'LIMIT',
        'A window with its context would exceed 64 MB. Shorten the window or the context.',
      );
    }
  }

  push(block: Block): Window[] {
    const { held, span } = this;
    const { samples, step, context } = this.shape;
    if ((block.samples / step) * context * samples * block.channels > MAX_VALUES_FROM_BLOCK) {
      this.nextStart = endOf(block);
      held.length = 0;
      throw new MyographError(
        'LIMIT',
        'The windows of one block would exceed 1 GB. Send shorter blocks, or lengthen the step.',
      );
    }
    if (endOf(block) > this.nextStart) held.push(block);
    const windows: Window[] = [];
    while (this.nextStart + span <= endOf(block)) {
      windows.push(this.cut(this.nextStart));
      this.nextStart += step;
      const firstNeeded = held.findIndex((earlier) => endOf(earlier) > this.nextStart);
      held.splice(0, firstNeeded < 0 ? held.length : firstNeeded);
    }
    return windows;
  }

  /** A copy: a view would drag its whole block along when it is sent to a worker. */
  private cut(firstSample: number): Window {
    const { samples, step, context } = this.shape;
    const { channels } = this.held[0];
    const values = new Float32Array(context * samples * channels);
    for (const block of this.held) {
      const source = floatsOf(block);
      for (let position = 0; position < context; position++) {
        const start = firstSample + position * step - block.firstSample;
        const from = Math.max(start, 0);
        const to = Math.min(start + samples, block.samples);
        if (from >= to) continue;
        values.set(source.subarray(from * channels, to * channels), (position * samples + from - start) * channels);
      }
    }
    return {
      ...fieldsOf(this.held, firstSample + this.span),
      kind: 'window',
      data: bufferOf(values),
      samples,
      step,
      context,
      firstSample,
    };
  }
}
