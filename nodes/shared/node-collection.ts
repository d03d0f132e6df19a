// The collection of a node that trains on windows.
import { CalibrationFolder } from '../../src/calibration/calibration';
import type { CollectionOptions } from '../../src/calibration/collected-takes';
import type { NodeHost } from './host';
import { routesInto } from './routes';

/** Each cue's latest calibrations of the chosen person. */
export const cueFolderOf = ({ people }: NodeHost): CalibrationFolder =>
  new CalibrationFolder(people.folder.resolve('state/calibrations'));

export function collectionDefaults(host: NodeHost): Omit<CollectionOptions, 'onChange'> {
  return {
    folder: host.folder.resolve(host.personalFile('state', 'collected')),
    cues: cueFolderOf(host),
    unlistedWindows: host.folder.resolve(host.personalFile('state', 'windows')),
    earlier: 'replace',
    routes: () => routesInto(host),
    context: host,
    onFault: (error) => host.fail(error),
  };
}
