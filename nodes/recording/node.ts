// emg-recording: replays files into a flow.
import { readRecordings, recordingSource } from '../../src/pipeline/sources/recording';
import { defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';
import { Player } from '../shared/player';

export = defineNode({
  type: 'emg-recording',
  schema: recordingSource.schema,
  create(host, options) {
    const player = new Player(host, options);
    let playsPersonal = false;
    const forWearer = (named: string): string => {
      const path = host.people.ownOrNamed(named);
      playsPersonal = host.people.isPersonal(path);
      return path;
    };
    const start = (msg: Message): Promise<void> => {
      if ((msg.filename ?? '') === '') {
        const path = options.path && forWearer(host.folder.resolve(options.path));
        return player.play(() => recordingSource.blocks({ ...options, path }, host), msg);
      }
      // A name from a message that is refused must not end the replay that is running.
      const path = forWearer(host.folder.confine(msg.filename));
      // Links inside a named folder, and the files that a header names, must stay in the data folder too.
      const context = { notify: host.notify.bind(host), confine: host.folder.confine.bind(host.folder) };
      return player.play(() => readRecordings([path], options, context), msg);
    };
    // The nodes downstream may not exist yet while the flow is starting.
    const starting = options.autoStart ? setImmediate(() => start({}).catch((error) => host.fail(error))) : undefined;
    return {
      commands: { start, stop: () => player.stop() },
      other: start,
      // The rest of one person's signal must not be collected for the next.
      personSwitched: () => (playsPersonal ? player.stop() : undefined),
      view: () => player.view(),
      close() {
        clearImmediate(starting);
        return player.stop();
      },
    };
  },
});
