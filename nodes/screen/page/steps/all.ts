// The steps of a visit, in their order.
import { isCalibrating, type ScreenState } from '../../state';
import type { Guide, Step, StepName } from '../parts';
import { CalibrateStep } from './calibrate';
import { ElectrodesStep } from './electrodes';
import { LiveStep } from './live';
import { PersonStep } from './person';
import { ResultStep } from './result';
import { TestsStep } from './tests';

export const TITLES: Record<StepName, string> = {
  person: 'Person',
  electrodes: 'Electrodes',
  calibrate: 'Calibrate',
  result: 'Result',
  live: 'Live',
  tests: 'Tests',
};

export const makeSteps = (guide: Guide): Record<StepName, Step> => ({
  person: new PersonStep(guide),
  electrodes: new ElectrodesStep(guide),
  calibrate: new CalibrateStep(guide),
  result: new ResultStep(guide),
  live: new LiveStep(guide),
  tests: new TestsStep(guide),
});

/** The page follows what is started anywhere, the sidebar included. */
export function stepUnderWay(views: ScreenState['views']): StepName | undefined {
  if (views['control-test']?.state === 'running') return 'tests';
  if (isCalibrating(views) || views.trainer?.adapting?.state === 'listening') return 'calibrate';
  return views.trainer?.work ? 'result' : undefined;
}
