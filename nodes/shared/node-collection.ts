// The collection of a node that trains on windows.
import { CalibrationFolder } from '../../src/calibration/calibration';
import type { CollectionOptions } from '../../src/calibration/collected-takes';
import type { NodeHost } from './host';
import { routesInto } from './routes';

/** Each cue's latest calibrations. */
export const cueFolderOf = ({ folder }: NodeHost): CalibrationFolder =>
  new CalibrationFolder(folder.resolve('state/calibrations'));

export function collectionDefaults(host: NodeHost): Omit<CollectionOptions, 'onChange'> {
  return {
    folder: host.folder.resolve(host.ownFile('state', 'collected')),
    cues: cueFolderOf(host),
    unlistedWindows: host.folder.resolve(host.ownFile('state', 'windows')),
    earlier: 'replace',
    routes: () => routesInto(host),
    context: host,
    onFault: (error) => host.fail(error),
  };
}
