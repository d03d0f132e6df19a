// What to tell the user about the guards' findings. The same words serve the node's log and the command line.
import type { ElectrodeFault, Findings } from '../signal/prediction';
import { type GuardOptions, isGuarded } from './options';

const FAULTS: Record<ElectrodeFault, string> = {
  leadOff: 'has an electrode off',
  clipping: "stays at the amplifier's limit",
  flat: 'is flat or far too weak',
  hum: 'hums',
  noise: 'is noisy',
  unused: 'was bad when the model was adapted, so the model does without it',
};

/** More would flood the log when a cable falls out. */
const MOST_CHANNELS_NAMED = 4;

const NO_CALIBRATION =
  'This model file does not hold its calibration, so unknown movements are not rejected and only plain faults of ' +
  'electrodes are found. Calibrate again to get all of the guards.';

/** The caller leaves out what it has said before. */
export function adviceOn(
  { badElectrodes = [], moved }: Findings,
  { keepsCalibration }: { keepsCalibration: boolean },
  options: GuardOptions,
): string[] {
  const advice =
    badElectrodes.length > MOST_CHANNELS_NAMED
      ? ['Several electrodes are bad. Check the cable and the reference electrode.']
      : badElectrodes.map(({ channel, fault }) => `Channel ${channel + 1} ${FAULTS[fault]}. Check its electrode.`);
  if (moved) advice.push('The electrodes seem to have moved. Adapt the model, or calibrate again.');
  if (isGuarded(options) && !keepsCalibration) advice.push(NO_CALIBRATION);
  return advice;
}
