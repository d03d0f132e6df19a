// emg-simulator: seeded synthetic EMG, as a labelled protocol or following prompts.

import { simulatorSource } from '../../src/pipeline/sources/simulator';
import { Follower } from '../../src/simulator/follower';
import { checkedGestures } from '../../src/simulator/options';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';
import { Player } from '../shared/player';

export = defineNode({
  type: 'emg-simulator',
  schema: simulatorSource.schema,
  create(host, options): Behaviour {
    checkedGestures(options);
    const follower = options.mode === 'prompts' ? new Follower(options) : undefined;
    // An endless stream at full speed would leave no time to prompt it.
    const player = new Player(host, follower ? { ...options, speed: 'realtime' } : options);
    const start = (msg?: Message): Promise<void> =>
      player.play(() => follower?.blocks() ?? simulatorSource.blocks(options, host), msg);
    const autoStart = options.autoStart ? setImmediate(() => start().catch((error) => host.fail(error))) : undefined;
    return {
      commands: { start, stop: () => player.stop() },
      ...(follower && { other: ({ payload }: Message) => follower.tell(payload) }),
      close(): Promise<void> {
        clearImmediate(autoStart);
        return player.stop();
      },
    };
  },
});
