// emg-simulator: seeded synthetic EMG, as a labelled protocol or following prompts.

import { MyographError } from '../../src/base/errors';
import { simulatorSource } from '../../src/pipeline/sources/simulator';
import { Follower } from '../../src/simulator/follower';
import { checkedGestures } from '../../src/simulator/options';
import { protocolBlocks } from '../../src/simulator/protocol';
import { isTroubleMessage, Troubles } from '../../src/simulator/troubles';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';
import { Player } from '../shared/player';

export = defineNode({
  type: 'emg-simulator',
  schema: simulatorSource.schema,
  create(host, options): Behaviour {
    checkedGestures(options);
    const troubles = new Troubles(options);
    const follower = options.mode === 'prompts' ? new Follower(options, troubles) : undefined;
    // An endless stream at full speed would leave no time to prompt it.
    const player = new Player(host, follower ? { ...options, speed: 'realtime' } : options);
    const start = (msg?: Message): Promise<void> =>
      player.play(() => follower?.blocks() ?? protocolBlocks(options, troubles), msg);
    const autoStart = options.autoStart ? setImmediate(() => start().catch((error) => host.fail(error))) : undefined;
    return {
      commands: { start, stop: () => player.stop() },
      other({ payload }: Message): void {
        if (isTroubleMessage(payload)) troubles.change(payload);
        else if (follower) follower.tell(payload);
        else
          throw new MyographError(
            'BAD_INPUT',
            'This node cannot use msg.payload. Send a trouble, or one of the words start, stop.',
          );
      },
      view: () => player.view(),
      close(): Promise<void> {
        clearImmediate(autoStart);
        return player.stop();
      },
    };
  },
});
