// Recognises which data set a MAT file belongs to, by its variables.
import type { Recording } from '../recording';
import { biopatrec } from './biopatrec';
import { capgmyo } from './capgmyo';
import { flexemg } from './flexemg';
import { malesevic } from './malesevic';
import { ninapro } from './ninapro';
import { otherMat } from './other';
import type { MatFile } from './value';

export async function matRecording(file: MatFile): Promise<Recording> {
  for (const layout of file.options.variable ? [] : [flexemg, biopatrec, ninapro, malesevic, capgmyo]) {
    const recording = await layout(file);
    if (recording) return recording;
  }
  return otherMat(file);
}
