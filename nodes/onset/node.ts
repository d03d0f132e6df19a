// emg-onset: finds contractions, and keeps its threshold across restarts.
import { type OnsetState, onsetStage } from '../../src/pipeline/stages/onset';
import { readBaselines, writeBaselines } from '../../src/signal/onset/baselines';
import type { OnsetOptions } from '../../src/signal/onset/options';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { NodeHost } from '../shared/host';
import { stageBehaviour } from '../shared/stage-behaviour';

const COLOURS = { uncalibrated: 'yellow', calibrating: 'blue', rest: 'grey', active: 'green' } as const;

function statusOf({ state, threshold }: OnsetState): string {
  if (threshold === undefined) return state;
  return `${state} ${state === 'active' ? '>' : '<'} ${Number(threshold.toPrecision(3))}`;
}

interface Detection {
  stage: ReturnType<typeof onsetStage.create>;
  save(): Promise<void>;
}

/** A stage with the thresholds of the person who is chosen now. */
function detectionFor(host: NodeHost, options: OnsetOptions): Detection {
  const stage = onsetStage.create(options, host);
  const path = host.people.folder.resolve(`onset/${encodeURIComponent(host.node.id)}.json`);
  try {
    stage.baselines = readBaselines(path);
  } catch (error) {
    // Catch nodes may not exist yet while the flow is starting.
    setImmediate(() => host.fail(error));
  }
  let saved = stage.baselines;
  const save = async (): Promise<void> => {
    if (saved === stage.baselines) return;
    saved = stage.baselines;
    await writeBaselines(path, saved).catch((error) => host.fail(error));
  };
  return { stage, save };
}

export = defineNode({
  type: 'emg-onset',
  schema: onsetStage.schema,
  create(host, options): Behaviour {
    let { stage, save } = detectionFor(host, options);
    let saving = Promise.resolve();
    return {
      end: (end, msg) => stageBehaviour(host, stage, () => statusOf(stage.latest)).end?.(end, msg),
      signal(signal, msg): void {
        const before = stage.baselines;
        for (const output of stage.process(signal)) host.send(output, msg);
        host.status(COLOURS[stage.latest.state], statusOf(stage.latest));
        if (stage.baselines !== before) saving = saving.then(save);
      },
      notice(notice, msg): void {
        // What is held back came before the notice, so it must not arrive after it.
        for (const output of stage.flush()) host.send(output, msg);
        if (notice.event === 'restart') stage.rearm();
        host.send(notice, msg);
      },
      commands: { calibrate: () => stage.recalibrate() },
      view: () => stage.latest,
      personSwitched(): Promise<void> {
        ({ stage, save } = detectionFor(host, options));
        return saving;
      },
      close: () => saving,
    };
  },
});
