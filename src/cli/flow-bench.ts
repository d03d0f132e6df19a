// `myograph bench FLOW`: runs the flow, and says in words whether this machine keeps up with it.
import { MyographError } from '../base/errors';
import { readFlow } from '../flow/flow-file';
import { liveSetupOf } from '../flow/live-setup';
import { benchFlow, type FlowBench } from '../live/bench/bench-flow';
import { percent, printResult, short, warn, withProgress } from './output';

export interface FlowBenchFlags {
  channels?: number;
  rate?: number;
  model?: string;
  set?: string[];
  seconds?: number;
  decision?: string;
  dataFolder?: string;
  threads: number;
  json?: boolean;
}

const SECONDS = { least: 1, usual: 10, most: 3600 };
const HEADLINES = { 'keeps up': 'keeps up', tight: 'keeps up, but it is tight', 'falls behind': 'falls behind' };
const LIMITS = { stages: "Node-RED's thread", model: "the model's thread", cores: 'every core' };

function marginLine({ margin, limitedBy }: FlowBench): string {
  const times = (value: number): string => `${Number(value.toPrecision(2))} times`;
  return margin < 1
    ? `Margin: none. To keep up, ${LIMITS[limitedBy]} would have to be ${times(1 / margin)} as fast.`
    : `Margin: the work could take ${times(margin)} as long before ${LIMITS[limitedBy]} is full.`;
}

function shareLines({ stages, shares, model, guarded }: FlowBench): string[] {
  const rows: [string, number][] = [
    ["In Node-RED's thread", shares.mainThread],
    ...stages.map(({ name, share }): [string, number] => [`  ${name}`, share]),
    ['  decision', shares.decision],
    ['  handing on blocks and windows', shares.handover],
    ["In the model's thread", shares.modelThread],
    [`  ${model}`, shares.model],
    [guarded ? '  guards' : '  amplitude (the guards are off)', shares.guards],
    ['Together', shares.total],
  ];
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, share]) => `  ${name.padEnd(width)}  ${percent(share).padStart(8)}`);
}

function linesOf(flow: string, result: FlowBench): string[] {
  const { channels, sampleRate, stepMs, latencyMs, calibration, modelPath } = result;
  const model = modelPath === undefined ? `a throwaway model of ${result.gestures} gestures` : `the model ${modelPath}`;
  return [
    `${flow}, ${channels} channels at ${sampleRate} Hz: this machine ${HEADLINES[result.verdict]}.`,
    ...result.reasons,
    marginLine(result),
    `From a window's last sample to its decision: ${short(latencyMs.median)} ms at the median, and ${short(latencyMs.p99)} ms or less for 99 %. A window comes every ${short(stepMs)} ms.`,
    ...result.advice,
    '',
    `Share of one core (this machine has ${result.cores}):`,
    ...shareLines(result),
    '',
    `That was ${result.seconds} s of simulated signal in real time, with ${model}.`,
    ...(calibration
      ? [
          `Fitting it on a calibration of ${short(calibration.signalSeconds)} s took ${calibration.seconds.toFixed(1)} s. The trainer's check comes on top.`,
        ]
      : []),
    "Left out: Node-RED's own work, reading the device, the flow's other nodes, an open sidebar and any training.",
  ];
}

export async function runFlowBench(flowName: string, flags: FlowBenchFlags): Promise<void> {
  const { channels, rate: sampleRate, model: modelPath, seconds = SECONDS.usual, threads } = flags;
  if (seconds < SECONDS.least || seconds > SECONDS.most) {
    throw new MyographError('BAD_OPTION', `--seconds is ${seconds}. Give ${SECONDS.least} to ${SECONDS.most}.`);
  }
  const flow = readFlow(flowName, flags.dataFolder);
  const setup = liveSetupOf(flow, { settings: flags.set, decision: flags.decision });
  const context = { folder: flow.folder, notify: warn };
  const options = { channels, sampleRate, modelPath, seconds, threads, withProgress };
  const result = await benchFlow(setup, options, context);
  printResult(flags.json, { flow: flowName, ...result }, () => linesOf(flowName, result));
}
