// Where a node's heavy work runs: in threads here, or on workers behind Redis.
import { type Static, type TObject, Type } from '@sinclair/typebox';
import { option } from '../base/options';
import { type LocalOptions, LocalRunner } from './local-runner';
import { RemoteRunner } from './remote/remote-runner';
import type { JobRunner } from './runner';

export const placementOptions = {
  threads: Type.Optional(
    option.integer({ title: 'Threads', placeholder: 'all cores but one', minimum: 1, maximum: 256, advanced: true }),
  ),
  redisUrl: Type.Optional(
    option.text({
      title: 'Redis address',
      description: 'Sends the work to "myograph worker" processes. Write redis://host:6379.',
      placeholder: 'work on this machine',
      advanced: true,
    }),
  ),
};

export type Placement = Static<TObject<typeof placementOptions>>;

/** `local` holds the defaults for work on this machine. */
export function runnerFor({ threads, redisUrl }: Placement, password?: string, local: LocalOptions = {}): JobRunner {
  if (redisUrl) return new RemoteRunner({ url: redisUrl, password, threads });
  return new LocalRunner({ ...local, threads: threads ?? local.threads });
}
