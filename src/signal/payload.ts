// Turns whatever arrives in a message into checked signal: our own payloads, the same after JSON, or plain rows.
import { types } from 'node:util';
import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { validator } from '../base/validator';
import { allFinite } from '../numeric/streams';
import { edgesOf } from './graph-edges';
import type { Graph } from './graph-types';
import { MAX_OUTPUTS } from './prediction';
import { type Block, bufferOf, clockMs, type End, floatsOf, MAX_CHANNELS, type Signal, type Window } from './signal';
import { MAX_STREAMS } from './stream-states';
import type { Targets } from './targets';

const count = (maximum: number, minimum = 1): object => ({ type: 'integer', minimum, maximum });
const text = { type: 'string', maxLength: 4096 };
const channelList = { type: 'array', maxItems: MAX_CHANNELS, items: count(MAX_CHANNELS - 1, 0) };

export const layoutSchema = {
  type: 'object',
  required: ['kind', 'rows', 'columns', 'cells'],
  properties: {
    kind: { enum: ['grid', 'ring'] },
    rows: count(MAX_CHANNELS),
    columns: count(MAX_CHANNELS),
    cells: { type: 'array', maxItems: 4 * MAX_CHANNELS, items: count(MAX_CHANNELS - 1, -1) },
  },
};

/** The fields that a model's input shares with a window. */
export const shapeProperties = {
  channels: count(MAX_CHANNELS),
  samples: count(2 ** 26),
  context: count(64),
  sampleRate: { type: 'number', exclusiveMinimum: 0, maximum: 1e6 },
  unit: text,
  stages: {
    type: 'array',
    maxItems: 64,
    items: { type: 'object', required: ['type', 'options'], properties: { type: text, options: { type: 'object' } } },
  },
  layout: layoutSchema,
  graph: {
    type: 'object',
    required: ['kind', 'nodes'],
    properties: { kind: text, nodes: count(MAX_CHANNELS), neighbours: count(MAX_CHANNELS) },
  },
};

const hasSignalFields = validator({ strict: false }).compile<Signal>({
  type: 'object',
  required: ['data', 'channels', 'samples', 'sampleRate', 'unit', 'stream', 'firstSample', 'stages'],
  properties: {
    ...shapeProperties,
    stream: text,
    firstSample: count(Number.MAX_SAFE_INTEGER, 0),
    step: count(2 ** 26),
    label: text,
    subject: text,
    calibration: text,
    play: text,
    repetition: count(2 ** 31 - 1, 0),
    replay: { type: 'boolean' },
    active: { type: 'boolean' },
    receivedAt: { type: 'number' },
    leadOff: channelList,
    clipped: channelList,
    targets: {
      type: 'object',
      required: ['names', 'data'],
      properties: { names: { type: 'array', minItems: 1, maxItems: MAX_OUTPUTS, uniqueItems: true, items: text } },
    },
  },
  if: { properties: { kind: { const: 'block' } } },
  else: { required: ['context', 'step'] },
});

function refuse(problem: string): never {
  throw new MyographError('BAD_INPUT', problem);
}

function revive(value: unknown, name: string): Buffer {
  if (types.isUint8Array(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isRecord(value) && value.type === 'Buffer' && Array.isArray(value.data)) return Buffer.from(value.data);
  return refuse(`payload.${name} must be a Buffer. Pass it on as it came, or send plain rows.`);
}

/** Refuses a graph whose edges lead outside the channels. */
export function checkGraph(graph: Graph, channels: number): void {
  const whole = graph.edges.length % 4 === 0 && (graph.weights ?? graph.edges).length === graph.edges.length;
  const fits = ({ source, target, weight }: { source: number; target: number; weight: number }): boolean =>
    source < channels && target < channels && Number.isFinite(weight);
  if (!whole || graph.nodes !== channels || !edgesOf(graph).every(fits)) {
    refuse(`The graph does not fit ${channels} channels. Attach it with emg-graph, after any choice of channels.`);
  }
}

// Buffers are shared along wires and never written to, so each needs checking once.
const finiteData = new WeakSet<Uint8Array>();
const checkedEdges = new WeakMap<Uint8Array, number>();

function reviveGraph(graph: Graph, channels: number): Graph {
  if (checkedEdges.get(graph.edges) === channels && graph.nodes === channels) return graph;
  const revived = { ...graph, edges: revive(graph.edges, 'graph.edges') };
  if (graph.weights !== undefined) revived.weights = revive(graph.weights, 'graph.weights');
  checkGraph(revived, channels);
  if (Buffer.isBuffer(graph.edges)) checkedEdges.set(graph.edges, channels);
  return revived;
}

/** Refuses NaN and infinity, which would stay in a filter's state for ever. */
export function requireFinite(signal: Signal): void {
  if (finiteData.has(signal.data)) return;
  const values = floatsOf(signal);
  if (!allFinite(values)) {
    const i = values.findIndex((value) => !Number.isFinite(value));
    const place = `Sample ${signal.firstSample + Math.floor(i / signal.channels)} of channel ${(i % signal.channels) + 1}`;
    refuse(`${place} is ${values[i]}, so this ${signal.kind} was left out. Check the source for missing values.`);
  }
  finiteData.add(signal.data);
}

function reviveTargets({ names, data: given }: Targets, rows: number): Targets {
  const data = revive(given, 'targets.data');
  if (data.length === 4 * rows * names.length && floatsOf({ data }).every(Number.isFinite)) return { names, data };
  return refuse(`payload.targets must have ${rows} x ${names.length} numbers. Pass it on as it came.`);
}

function checkSignal(payload: object): Signal {
  if (!hasSignalFields(payload)) {
    const { instancePath = '', message = '' } = hasSignalFields.errors?.[0] ?? {};
    refuse(`payload${instancePath.replaceAll('/', '.')} ${message}. Pass signal on unchanged, or send plain rows.`);
  }
  const signal = { ...payload, data: Buffer.isBuffer(payload.data) ? payload.data : revive(payload.data, 'data') };
  const bytes = 4 * signal.channels * signal.samples * (signal.kind === 'window' ? signal.context : 1);
  if (signal.data.length !== bytes) {
    refuse(
      `payload.data has ${signal.data.length} bytes, but its channels and samples need ${bytes}. Send them together.`,
    );
  }
  const { layout } = signal;
  if (
    layout &&
    (layout.cells.length !== layout.rows * layout.columns || layout.cells.some((c) => c >= signal.channels))
  ) {
    refuse(`payload.layout does not fit ${signal.channels} channels. Correct it or leave it out.`);
  }
  if (signal.kind === 'window' && signal.graph) signal.graph = reviveGraph(signal.graph, signal.channels);
  if (signal.targets) signal.targets = reviveTargets(signal.targets, signal.kind === 'block' ? signal.samples : 1);
  requireFinite(signal);
  return signal;
}

function valuesOfRows(rows: unknown[], channels: number): Float32Array {
  const uneven = rows.findIndex((row) => !Array.isArray(row) || row.length !== channels);
  if (uneven >= 0)
    refuse(`Row ${uneven + 1} is not a list of ${channels} numbers, as the first is. Send one row a sample.`);
  const values = new Float32Array(rows.length * channels);
  (rows as unknown[][]).forEach((row, sample) => {
    for (let channel = 0; channel < channels; channel++) {
      const value = row[channel];
      if (typeof value !== 'number')
        refuse(`Row ${sample + 1}, channel ${channel + 1} is not a number. Convert it first.`);
      values[sample * channels + channel] = value;
    }
  });
  return values;
}

export function isEnd(payload: unknown): payload is End {
  return isRecord(payload) && payload.kind === 'end';
}

export function carriesSignal(payload: unknown): boolean {
  return Array.isArray(payload) || (isRecord(payload) && (payload.kind === 'block' || payload.kind === 'window'));
}

const asText = (value: unknown): unknown => (typeof value === 'number' ? String(value) : (value ?? undefined));

/** More signal than this in one message is a recording, of which no window may be dropped. */
const LIVE_ROWS_SECONDS = 2;

/** Reads one node's input. It numbers the samples of plain rows, for each `msg.topic`. */
export class SignalReader {
  private readonly nextSample = new Map<string, number>();

  constructor(private readonly name: string = 'rows') {}

  read(msg: Record<string, unknown>): Signal {
    const { payload } = msg;
    if (Array.isArray(payload)) return this.readRows(payload, msg);
    if (isRecord(payload) && carriesSignal(payload)) return checkSignal(payload);
    return refuse('msg.payload is not signal. Send blocks from an EMG node, or rows of numbers with msg.sampleRate.');
  }

  private readRows(rows: unknown[], msg: Record<string, unknown>): Signal {
    const stream = typeof msg.topic === 'string' && msg.topic ? `${this.name}:${msg.topic}` : this.name;
    const firstSample = this.nextSample.get(stream) ?? 0;
    // Counted before any refusal, so that rows left out show as a gap.
    this.nextSample.delete(stream);
    this.nextSample.set(stream, firstSample + rows.length);
    if (this.nextSample.size > MAX_STREAMS) this.nextSample.delete([...this.nextSample.keys()][0]);

    const channels = Array.isArray(rows[0]) ? rows[0].length : 0;
    if (channels === 0 || channels > MAX_CHANNELS) {
      refuse(
        `Rows must be a list of samples, each a list of 1 to ${MAX_CHANNELS} channel values, such as [[1, 2], [3, 4]].`,
      );
    }
    const sampleRate = typeof msg.sampleRate === 'string' ? Number(msg.sampleRate) : msg.sampleRate;
    if (typeof sampleRate !== 'number' || !(sampleRate > 0)) refuse('Plain rows need msg.sampleRate, in Hz. Set it.');
    const block: Partial<Record<keyof Block, unknown>> = {
      kind: 'block',
      data: bufferOf(valuesOfRows(rows, channels)),
      channels,
      samples: rows.length,
      sampleRate,
      unit: msg.unit ?? 'a.u.',
      stream,
      firstSample,
      stages: [],
      receivedAt: clockMs(),
      replay: msg.replay ?? rows.length / sampleRate > LIVE_ROWS_SECONDS,
      label: asText(msg.label),
      subject: asText(msg.subject),
      repetition: msg.repetition ?? undefined,
    };
    return checkSignal(block);
  }
}

export function requireWindow(signal: Signal): Window {
  return signal.kind === 'window' ? signal : refuse('This needs windows, not a stream. Wire emg-window before it.');
}
