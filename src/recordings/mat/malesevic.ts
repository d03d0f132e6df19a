// The 65-gesture set of Malešević et al. 2021: two grids of 8 x 8, one subject a file.
import { type Format, variablesFormat } from '../format';
import { elementsOf, type Series, stretchesOf } from '../matrix';
import { optionName, refuse } from '../recording';
import { annotate, restJoinsNeighbour, spansOf } from '../spans';
import { channelsOf, gridOf } from './channels';
import { matrixOf, scalarOf } from './value';

const SAMPLE_RATE = 2048;

export const malesevic: Format = variablesFormat(async (file) => {
  const { variables } = file;
  const extensors = matrixOf(variables.get('emg_extensors'));
  const flexors = matrixOf(variables.get('emg_flexors'));
  if (!extensors || !flexors) return undefined;
  const [samples, along, across] = extensors.shape;
  if (extensors.shape.length !== 3 || String(extensors.shape) !== String(flexors.shape)) {
    refuse(`emg_extensors and emg_flexors must both be samples x along x across. Or set ${optionName('variable')}.`);
  }
  const each = elementsOf([along, across]);
  const { columns, ...channels } = channelsOf(2 * each, file, each > 512 ? undefined : gridOf(2 * across, along));
  const parts: Series[] = [];
  for (const column of columns) {
    const matrix = column < each ? extensors : flexors;
    if (parts.at(-1)?.matrix !== matrix) parts.push({ matrix, columns: [] });
    parts[parts.length - 1].columns.push(column % each);
  }
  const labels = matrixOf(variables.get('adjusted_class'));
  const spans = labels ? await spansOf(samples, labels, matrixOf(variables.get('adjusted_repetition'))) : [];
  return {
    format: 'malesevic',
    ...channels,
    sampleRate: (await scalarOf(variables.get('Fs'))) ?? SAMPLE_RATE,
    stretches: () => restJoinsNeighbour(annotate(stretchesOf(parts, samples), columns.length, spans)),
  };
});
