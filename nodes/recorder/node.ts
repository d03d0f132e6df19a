// emg-recorder: saves the signal that passes through it.
import { Type } from '@sinclair/typebox';
import { MyographError } from '../../src/base/errors';
import { option } from '../../src/base/options';
import { holdBack } from '../../src/pipeline/backlog';
import { Recorder, type RecorderMemory } from '../../src/recordings/write/recorder';
import { defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';

const schema = Type.Object({
  path: option.text({
    title: 'File',
    description: '{time} stands for the date and time. A name that is taken gets a number.',
    default: 'recordings/{time}',
  }),
  format: option.choice(
    { csv: 'CSV', bdf: 'BDF+' },
    { title: 'Format', description: 'For a name that does not end in .csv or .bdf.', default: 'csv' },
  ),
  autoStart: option.flag({ title: 'Record without waiting for "start"', default: true }),
  maxFileMinutes: Type.Optional(
    option.number({
      title: 'New file after',
      unit: 'min',
      placeholder: 'never',
      exclusiveMinimum: 0,
    }),
  ),
  maxFileMb: Type.Optional(
    option.number({
      title: 'New file at',
      unit: 'MB',
      placeholder: 'any size',
      exclusiveMinimum: 0,
    }),
  ),
  minFreeMb: Type.Optional(
    option.number({
      title: 'Keep free',
      description: 'Recording stops when the disk has less. Nothing is deleted.',
      unit: 'MB',
      placeholder: '500, or 5 % of a small disk',
      minimum: 0,
    }),
  ),
  range: Type.Optional(
    option.number({
      title: 'Largest value',
      description: "In the signal's unit. BDF+ clips beyond it.",
      placeholder: 'automatic',
      minimum: 1e-4,
      maximum: 5e6,
      advanced: true,
      showWhen: { format: ['bdf'] },
    }),
  ),
});

/** By node, so that a redo reaches the files from before a deploy. */
const memories = new Map<string, RecorderMemory>();

export = defineNode({
  type: 'emg-recorder',
  schema,
  create(host, { path, format, autoStart, ...limits }) {
    const memory = memories.get(host.node.id) ?? { files: [] };
    memories.set(host.node.id, memory);
    const recorder = new Recorder({
      ...limits,
      memory,
      notify: (text) => host.notify(text),
      saved: (recording) => host.send(recording, { filename: recording.path }, 1),
    });
    const showStatus = (): void => {
      const { progress, isOn } = recorder;
      if (progress) host.status('green', `recording ${Math.floor(progress.seconds)} s`);
      else host.status('grey', isOn ? 'waiting for signal' : 'stopped');
    };
    const withExtension = (name: string): string => (/\.(csv|bdf)$/i.test(name) ? name : `${name}.${format}`);
    /** As the flow or a message gave it, whoever is chosen. */
    let named = '';
    const record = (): Promise<void> => {
      const own = host.people.counterpartOf(named, host.people.current);
      if (own === undefined && host.people.current) {
        host.notify('This file is outside the data folder, so it is not exported or deleted with the person.');
      }
      return recorder.start(own ?? named).then(showStatus);
    };
    const start = ({ filename }: Message): Promise<void> => {
      // The extension is added first, so that it is the file itself that lies inside the folder.
      named =
        (filename ?? '') === ''
          ? host.folder.resolve(withExtension(path))
          : host.folder.confine(typeof filename === 'string' ? withExtension(filename) : filename);
      return record();
    };
    if (autoStart) void start({});
    showStatus();

    return {
      async signal(signal, msg) {
        host.send(signal, msg);
        if (!recorder.isOn) return;
        if (signal.kind !== 'block') {
          throw new MyographError('BAD_INPUT', 'Windows cannot be recorded. Wire emg-recorder before emg-window.');
        }
        if (signal.stages.length > 0)
          host.notify('This signal is filtered, and a replay would be filtered again. Record before the filters.');
        const release = signal.replay ? holdBack(signal.stream) : undefined;
        await recorder.write(signal).finally(release);
        if (recorder.isOn) showStatus();
      },
      async notice(notice, msg) {
        host.send(notice, msg);
        if (notice.event === 'discard') await recorder.discard(notice);
        if (notice.event === 'restart') await recorder.restart();
      },
      async end(end, msg) {
        host.send(end, msg);
        await recorder.endFile().then(showStatus);
      },
      commands: {
        start(msg) {
          // Some flows send this in place of the cue's notice that a calibration starts.
          memory.complete = true;
          return start(msg);
        },
        stop: () => recorder.stop().then(showStatus),
      },
      async personSwitched() {
        // Neither the open file nor a later redo may reach from one person to the next.
        const { isOn } = recorder;
        await Promise.all([recorder.stop(), recorder.restart(), isOn && record()]);
      },
      close(removed) {
        if (removed) memories.delete(host.node.id);
        return recorder.stop();
      },
    };
  },
});
