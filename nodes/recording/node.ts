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
    const start = (msg: Message): Promise<void> => {
      if ((msg.filename ?? '') === '') return player.play(() => recordingSource.blocks(options, host), msg);
      // A name from a message that is refused must not end the replay that is running.
      const path = host.folder.confine(msg.filename);
      // Links inside a named folder, and the files that a header names, must stay in the data folder too.
      const context = { notify: host.notify.bind(host), confine: host.folder.confine.bind(host.folder) };
      return player.play(() => readRecordings([path], options, context), msg);
    };
    // The nodes downstream may not exist yet while the flow is starting.
    const starting = options.autoStart ? setImmediate(() => start({}).catch((error) => host.fail(error))) : undefined;
    return {
      commands: { start, stop: () => player.stop() },
      other: start,
      close() {
        clearImmediate(starting);
        return player.stop();
      },
    };
  },
});
