// The job that ranks electrodes.
import type { Dataset } from '../../datasets/dataset';
import { type RankedElectrode, rankElectrodes } from '../../training/pruning/rank-electrodes';
import type { JobContext } from '../job';

export async function run(data: Dataset, context: JobContext): Promise<RankedElectrode[]> {
  return rankElectrodes(data, (fraction) => context.progress({ phase: 'ranking electrodes', fraction }));
}
