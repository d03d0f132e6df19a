// emg-cue: prompts a person through gestures and labels their signal.
import { MyographError } from '../../src/base/errors';
import { Cue, type CueOutput, type Prompt } from '../../src/control/cue';
import { cueSchema } from '../../src/control/cue-options';
import { defineNode } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import type { CueView } from '../shared/views';

const PROMPT_OUTPUT = 1;

function showStatus(host: NodeHost, { state, gesture, repetition, repetitions }: Prompt): void {
  if (state === 'running') host.status('green', `${repetition}/${repetitions} ${gesture}`);
  else host.status(state === 'paused' ? 'yellow' : 'grey', state === 'idle' ? 'ready' : state);
}

export = defineNode({
  type: 'emg-cue',
  schema: cueSchema,
  create(host, options) {
    const cue = new Cue(options);
    const send = (outputs: CueOutput[], msg: Message): void => {
      for (const output of outputs) {
        if (output.kind === 'prompt') showStatus(host, output);
        host.send(output, msg, output.kind === 'prompt' ? PROMPT_OUTPUT : 0);
      }
    };
    showStatus(host, cue.prompt());
    return {
      signal(signal, msg) {
        if (signal.kind === 'window') {
          throw new MyographError('BAD_INPUT', 'emg-cue labels the stream, not windows. Wire it before emg-window.');
        }
        send(cue.process(signal), msg);
      },
      notice: (notice, msg) => send(cue.notice(notice), msg),
      end: (_end, msg) => send(cue.sourceEnded(), msg),
      commands: {
        start: (msg) => send(cue.start(), msg),
        pause: (msg) => send(cue.pause(), msg),
        resume: (msg) => send(cue.resume(), msg),
        redo: (msg) => send(cue.redo(), msg),
        stop: (msg) => send(cue.stop(), msg),
      },
      view(): CueView {
        const { state, gesture = '', next, secondsLeft, repetition, repetitions, fraction } = cue.prompt();
        return { state, prompt: gesture, next, secondsLeft, repetition, repetitions, fraction };
      },
    };
  },
});
