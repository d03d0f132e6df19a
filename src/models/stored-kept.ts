// A model's kept signal in its file: the stretches are listed in the manifest, and their samples are tensors.
import { sum } from '../base/arrays';
import type { Stretches } from '../datasets/stretches';
import { allFinite } from '../numeric/streams';
import type { KeptSignal, Model, Session, StoredTensor } from './model';

type Described<Part> = Omit<Part, 'values'>;

export interface StoredKept {
  calibration: Described<Stretches>;
  onsets?: Described<Stretches>;
  sessions: Described<Session>[];
}

const PREFIX = 'kept.';
const CALIBRATION = `${PREFIX}calibration`;
const ONSETS = `${PREFIX}onsets`;
const sessionName = (index: number): string => `${PREFIX}session.${index}`;

const count = { type: 'integer', minimum: 1 };
const stretch = {
  type: 'object',
  required: ['gesture', 'subject', 'repetition', 'samples'],
  properties: {
    gesture: { type: 'string' },
    subject: { type: 'string' },
    repetition: { type: 'integer' },
    samples: count,
  },
};
const partSchema = (...more: string[]): object => ({
  type: 'object',
  required: ['step', 'stretches', ...more],
  properties: {
    step: count,
    stretches: { type: 'array', minItems: 1, items: stretch },
    badChannels: { type: 'array', items: { type: 'integer', minimum: 0 } },
  },
});

export const storedKeptSchema = {
  type: 'object',
  required: ['calibration', 'sessions'],
  properties: {
    calibration: partSchema(),
    onsets: partSchema(),
    sessions: { type: 'array', items: partSchema('badChannels') },
  },
};

export function storeKept(
  { calibration, onsets, sessions }: KeptSignal,
  channels: number,
): { described: StoredKept; tensors: Record<string, StoredTensor> } {
  const tensors: Record<string, StoredTensor> = {};
  const store = <Part extends Stretches>(name: string, { values, ...described }: Part): Described<Part> => {
    tensors[name] = { shape: [values.length / channels, channels], data: values };
    return described;
  };
  const described = {
    calibration: store(CALIBRATION, calibration),
    ...(onsets && { onsets: store(ONSETS, onsets) }),
    sessions: sessions.map((session, index) => store(sessionName(index), session)),
  };
  return { described, tensors };
}

/** Moves the kept signal out of the model's tensors. Takes a manifest that has passed `storedKeptSchema`. */
export function restoreKept(model: Model, { calibration, onsets, sessions }: StoredKept): Model {
  const restore = <Part extends Described<Stretches>>(name: string, part: Part): Part & Stretches => {
    const values = model.tensors[name]?.data;
    const length = model.input.channels * sum(part.stretches.map(({ samples }) => samples));
    const known = part.stretches.every(({ gesture }) => model.gestures.includes(gesture));
    if (!(values instanceof Float32Array && values.length === length && known)) {
      throw new Error(`tensor ${name} does not fit its stretches`);
    }
    // Nothing later would notice: the guards would let any movement pass, and adapting would save a useless model.
    if (!allFinite(values)) throw new Error(`tensor ${name} holds a value that is not a finite number`);
    return { ...part, values };
  };
  return {
    ...model,
    tensors: Object.fromEntries(Object.entries(model.tensors).filter(([name]) => !name.startsWith(PREFIX))),
    kept: {
      calibration: restore(CALIBRATION, calibration),
      ...(onsets && { onsets: restore(ONSETS, onsets) }),
      sessions: sessions.map((session, index) => restore(sessionName(index), session)),
    },
  };
}
