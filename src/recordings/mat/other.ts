// A MAT file of no known data set: finds the one matrix that can be the signal, and what is said beside it.
import { MyographError } from '../../base/errors';
import { bareName, foreignRoleOf, mayNameLabel, namedFor, namesARole, type Role } from '../column-names';
import { FEWEST_LIKELY_SAMPLES, MAX_LABEL_CHARACTERS } from '../limits';
import { elementsOf, isVector, type Matrix, readVector } from '../matrix';
import { isCalledEmg } from '../other-sensors';
import { matrixRecording, samplesOf } from '../plain-matrix';
import { listed, NotARecording, optionName, quoted, type Recording, refuse } from '../recording';
import { annotate } from '../spans';
import { clockOf } from '../table/clock';
import { looksLikeClasses } from '../trends';
import { voltageUnit } from '../units';
import { type MatFile, type MatMatrix, type MatValue, scalarOf, textsOf } from './value';

const RATE_NAMES =
  /^(fs|sf|sfreq|sr|srate|fsamp|freq|frequency|rate|(sample|sampling|samp)(rate|freq|frequency))(hz)?$/;
const TITLE_NAMES = /^(description|(ch|chan|channel)(s|names?|labels?))$/;
const CLOCK_SAMPLES = 20_000;

interface Leaf {
  /** As MATLAB would index it, such as "trial.emg{2}". */
  path: string;
  /** The last name in the path. */
  name: string;
  value: MatValue;
}

type MatrixLeaf = Leaf & { value: MatMatrix };

function leavesOf(value: MatValue, path: string, name: string): Leaf[] {
  if (value.kind === 'struct') {
    return [...value.fields].flatMap(([field, inner]) => leavesOf(inner, path ? `${path}.${field}` : field, field));
  }
  if (value.kind !== 'cell' || value.items.every(({ kind }) => kind === 'text')) return [{ path, name, value }];
  const { items } = value;
  return items.flatMap((item, index) => leavesOf(item, items.length > 1 ? `${path}{${index + 1}}` : path, name));
}

const describe = (leaves: MatrixLeaf[]): string =>
  listed(leaves.map(({ path, value }) => `${path} (${value.shape.join(' x ')})`));

function findSignal(matrices: MatrixLeaf[], { variables, options, notify }: MatFile): MatrixLeaf {
  const ask = `Set ${optionName('variable')} to one of ${describe(matrices)}.`;
  if (options.variable && matrices.length > 0) {
    const chosen = matrices.find(({ path }) => path === options.variable);
    if (chosen) return chosen;
    throw new MyographError('BAD_OPTION', `It has no matrix ${quoted(options.variable)}. ${ask}`);
  }
  const possible = matrices.filter(({ name }) => !namesARole(name));
  const likely = possible.filter(({ value }) => samplesOf(value) >= FEWEST_LIKELY_SAMPLES);
  if (likely.length === 1 || possible.length === 1) return likely[0] ?? possible[0];
  const called = likely.filter(({ name }) => isCalledEmg(name));
  if (called.length === 1) {
    notify(
      `Left out ${describe(likely.filter((leaf) => leaf !== called[0]))}. To read one, set ${optionName('variable')}.`,
    );
    return called[0];
  }
  if (likely.length > 1) {
    refuse(`Several matrices could be the signal. Set ${optionName('variable')} to one of ${describe(likely)}.`);
  }
  const held = `Its variables are ${listed([...variables.keys()]) || 'none'}`;
  throw new NotARecording(
    `No matrix in it looks like a signal. ${held}. ${possible.length > 0 ? ask : 'Save one as samples x channels, of integers or of 32-bit or 64-bit floats.'}`,
  );
}

interface Labels {
  labels?: Matrix | string[];
  /** For the whole file. */
  label?: string;
}

/** From a variable that is named like labels but is no vector of numbers. What cannot be read is not dropped in silence. */
async function otherLabels(beside: Leaf[], signal: MatrixLeaf, { options, notify }: MatFile): Promise<Labels> {
  const leaf =
    beside[
      namedFor(
        'label',
        beside.map(({ name }) => name),
      )[0]
    ];
  if (!leaf || options.labelColumn) return {};
  const [texts, samples] = [textsOf(leaf.value), samplesOf(signal.value)];
  if (texts.length > 1 && Math.abs(texts.length - samples) <= 2) return { labels: texts };
  // "labels" may name the channels.
  if (/labels$/i.test(leaf.name) && texts.length * samples === elementsOf(signal.value.shape)) return {};
  const single = texts.length === 1 ? texts[0] : await scalarOf(leaf.value);
  if (single !== undefined && single !== '' && !/stimulus/i.test(leaf.name))
    return { label: String(single).slice(0, MAX_LABEL_CHARACTERS) };
  notify(
    leaf.value.kind === 'other'
      ? `Its labels in ${leaf.path} were not read: they are a string, categorical or other object. Save them as numbers, or as text with char() in MATLAB or astype(str) in NumPy.`
      : `Its labels in ${leaf.path} were not read, as there is not one for each of the ${samples} samples.`,
  );
  return {};
}

/** `y`, `classe` or `movement`, if it has a class or a text for each sample of another variable, counts as `label`. */
async function withLabelsNamed(leaves: Leaf[], { options, notify }: MatFile): Promise<Leaf[]> {
  const names = leaves.map(({ name }) => name);
  if (options.labelColumn || namedFor('label', names).length > 0) return leaves;
  for (const leaf of leaves) {
    const { name, path, value } = leaf;
    if (!(/^y$/i.test(name) || foreignRoleOf(name) === 'label' || mayNameLabel(name))) continue;
    const vector = value.kind === 'matrix' && isVector(value) ? value : undefined;
    const length = vector ? samplesOf(vector) : textsOf(value).length;
    const fits = (other: Leaf): boolean =>
      other !== leaf && !namesARole(other.name) && other.value.kind === 'matrix' && samplesOf(other.value) === length;
    if (length < FEWEST_LIKELY_SAMPLES || path === options.variable || !leaves.some(fits)) continue;
    if (vector && !looksLikeClasses([...(await readVector(vector, 0, Math.min(CLOCK_SAMPLES, length)))])) continue;
    notify(`Its variable ${path} is read as the label. If it is not, set ${optionName('labelColumn')} to none.`);
    return leaves.map((other) => (other === leaf ? { ...leaf, name: 'label' } : other));
  }
  return leaves;
}

export async function otherMat(file: MatFile): Promise<Recording> {
  const leaves = await withLabelsNamed(leavesOf({ kind: 'struct', fields: file.variables }, '', ''), file);
  const matrices = leaves.filter((leaf): leaf is MatrixLeaf => leaf.value.kind === 'matrix');
  const arrays = matrices.filter(({ value }) => elementsOf(value.shape) > 1);
  const signal = findSignal(arrays, file);

  // What stands in the signal's own struct comes before what stands in a struct around it.
  const parentOf = ({ path }: Leaf): string => path.slice(0, path.lastIndexOf('.') + 1);
  const own = [...(signal.value.attributes ?? [])].map(([name, value]) => ({ path: `${signal.path}.`, name, value }));
  const related = [...own, ...leaves.filter((leaf) => signal.path.startsWith(parentOf(leaf)))];
  related.sort((a, b) => parentOf(b).length - parentOf(a).length);
  const named = (pattern: RegExp): MatValue | undefined =>
    (
      related.find(({ name }) => pattern.test(bareName(name))) ??
      (signal.path.includes('.') ? undefined : leaves.find(({ name }) => pattern.test(bareName(name))))
    )?.value;
  const vectors = arrays.filter(
    (leaf) =>
      leaf !== signal &&
      related.includes(leaf) &&
      isVector(leaf.value) &&
      Math.abs(samplesOf(leaf.value) - samplesOf(signal.value)) <= 2,
  );
  const vectorFor = (role: Role): Matrix | undefined =>
    vectors[
      namedFor(
        role,
        vectors.map(({ name }) => name),
      )[0]
    ]?.value;

  const beside = related.filter((leaf) => leaf !== signal && !own.includes(leaf));
  const { labels, label }: Labels = vectorFor('label')
    ? { labels: vectorFor('label') }
    : await otherLabels(beside, signal, file);
  const details = {
    titles: textsOf(named(TITLE_NAMES)),
    labels,
    repetitions: vectorFor('repetition'),
  };
  const recording = await matrixRecording(signal.value, { format: file.container, ...details }, file);
  const stated = await scalarOf(named(RATE_NAMES));
  const time = vectorFor('time');
  const times = time && !stated ? await readVector(time, 0, Math.min(CLOCK_SAMPLES, samplesOf(time))) : [];
  return {
    ...recording,
    variable: signal.path,
    sampleRate: stated ?? clockOf([...times]).sampleRate ?? recording.sampleRate,
    ...(label !== undefined && {
      stretches: () => annotate(recording.stretches(), recording.channelNames.length, [], { label }),
    }),
    rateInferred: !stated,
    unit: recording.unit ?? voltageUnit(textsOf(named(/^units?$/))[0]),
  };
}
