// Adapts a model of any kind to another wearing, day or person, from signal without labels. Blocks its thread.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { type Dataset, select } from '../datasets/dataset';
import { requireSameInput } from '../datasets/input';
import { type Stretches, windowsIn } from '../datasets/stretches';
import { chained, rewiredDataset, wiringOf } from '../datasets/wiring';
import { behindWiring, modelKind } from '../models/kinds';
import type { FitContext, KeptSignal, Model } from '../models/model';
import { resolveTrainingOptions } from '../models/options';
import { partOf } from '../models/progress';
import { outputNamesOf } from '../models/regression/outputs';
import { refitModel } from '../training/refit';
import { amplitudeRanges } from '../training/train';
import { type Examined, examineSignal, isUnchanged, refusal, requireSupport } from './examine';
import { type Findings, namedChannels, withText } from './findings';
import { fineTuned } from './fine-tune';
import { MOST_RING_CHANNELS } from './placements';
import { asWornNow, labelledHolds, withSession } from './sessions';

export interface AdaptInput {
  model: Model;
  /** Its labels are not read. */
  data: Dataset;
  /** Channels that the board reported as off or clipped for most of the time. */
  flagged?: number[];
}

export interface Adapted {
  model: Model;
  findings: Findings;
}

const KEEPS_NOTHING = 'This model keeps none of its calibration, as an earlier release trained it';

const NO_EFFORTS = 'A regression model cannot learn from efforts that it is not told, so calibrate again if it drifts.';

function findingsOf(
  { gestures }: Model,
  { placement, wiring, badChannels, seen, straySeconds }: Examined,
  learnt: boolean,
): Findings {
  const { turn, shift, mirrored } = placement;
  return withText({
    turn,
    shift,
    mirrored,
    reversedChannels: wiring.sources.filter((_, place) => wiring.signs[place] < 0).sort((a, b) => a - b),
    badChannels,
    gesturesSeen: gestures.filter((_, label) => seen.includes(label)),
    gesturesMissing: gestures.filter((_, label) => !seen.includes(label)),
    straySeconds,
    learnt,
  });
}

function windowsOf(session: Stretches, { input, gestures }: Model): Dataset {
  const data = windowsIn([session], input, gestures);
  return select(data, range(data.size));
}

/** A command's strength is measured against these, and the new wearing may be louder or quieter. */
function rangesAfter(model: Model, session: Dataset): Model['amplitudeRanges'] {
  const ranges = amplitudeRanges(session);
  return model.gestures.map(
    (gesture, label) => ranges[session.gestures.indexOf(gesture)] ?? model.amplitudeRanges[label],
  );
}

async function adaptKept(model: Model, kept: KeptSignal, found: Examined, context: FitContext): Promise<Adapted> {
  const { channels } = model.input;
  const { badChannels, enough } = found;
  requireSupport(model, found);
  const wiring = chained(found.wiring, model.wiring ?? wiringOf(range(channels)));
  const turned = { ...model, wiring, kept: asWornNow(kept, found.wiring, channels) };
  if (outputNamesOf(model)) {
    return {
      model: turned,
      findings: withText({ ...findingsOf(model, found, false), gesturesMissing: [] }, NO_EFFORTS),
    };
  }
  const session = labelledHolds(model, found);
  if (!enough || session.stretches.length === 0) return { model: turned, findings: findingsOf(model, found, false) };
  const taught = {
    ...turned,
    kept: withSession(turned.kept, { ...session, badChannels }),
    amplitudeRanges: rangesAfter(model, windowsOf(session, model)),
  };
  const learn = model.history.length > 0 ? fineTuned : refitModel;
  return { model: await learn(taught, badChannels, context), findings: findingsOf(model, found, true) };
}

/** Without its calibration, a connectivity model can still be rewired, and updated as if the found labels were given. */
async function adaptReleased({ model, data, flagged }: AdaptInput, context: FitContext): Promise<Adapted> {
  if (model.kind !== 'connectivity') {
    throw new MyographError(
      'BAD_MODEL',
      `${KEEPS_NOTHING}, and ${model.kind} cannot adapt without it. Calibrate again.`,
    );
  }
  const before = model.wiring ?? wiringOf(range(model.input.channels));
  const from = behindWiring(model);
  const found = examineSignal(
    from,
    rewiredDataset(data, before),
    flagged?.map((channel) => before.sources.indexOf(channel)),
  );
  requireSupport(model, found);
  if (found.badChannels.length > 0) {
    const bad = namedChannels(found.badChannels.map((channel) => before.sources[channel]));
    throw refusal(
      `There is no muscle signal on ${bad}. ${KEEPS_NOTHING}, so it needs every channel. Mend that, or calibrate again.`,
    );
  }
  const wiring = chained(before, found.wiring);
  const session = windowsOf(labelledHolds(from, found), from);
  const complete = session.gestures.length === model.gestures.length;
  if (!complete && isUnchanged(found)) {
    throw refusal(
      `${KEEPS_NOTHING}, so it needs every gesture to adapt, and some are missing. Hold each for about 3 s.`,
    );
  }
  context.warn(`${KEEPS_NOTHING}, so it may drift if it adapts often. Calibrate again when you can.`);
  const findings = findingsOf(model, { ...found, wiring: { ...wiring, signs: found.wiring.signs } }, complete);
  if (!complete) return { model: { ...model, wiring }, findings };
  const learner = await modelKind(model.kind).learner();
  const options = resolveTrainingOptions(model.options);
  const fitted = await learner.fit(rewiredDataset(session, found.wiring), options, { ...context, from });
  return { model: { ...model, ...fitted, wiring, amplitudeRanges: rangesAfter(model, session) }, findings };
}

export async function adaptModel(input: AdaptInput, context: FitContext): Promise<Adapted> {
  const { model, data, flagged } = input;
  // The model brings its own graph, which may be a pruned one.
  requireSameInput(
    model.input,
    { ...data.input, graph: undefined, numberColumns: data.numberColumns },
    'the model to adapt',
  );
  if (!(model.input.layout ?? data.input.layout) && model.input.channels > MOST_RING_CHANNELS) {
    context.warn(
      'Nothing says where the electrodes lie, so no turn is looked for. Train behind an emg-graph that gives the grid.',
    );
  }
  context.progress({ phase: 'finding gestures', fraction: 0 });
  const learning = partOf(context, 0.3, 1);
  if (!model.kept) return adaptReleased(input, learning);
  return adaptKept(model, model.kept, examineSignal(model, data, flagged), learning);
}
