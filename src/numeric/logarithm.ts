// The logarithm of a positive definite matrix, in float32 and without its eigenvectors.
//
// Reflections give matrix = Q T Qᵀ with a tridiagonal T. The logarithm is an integral of s / (x + s) over log s, for which
// the trapezoid rule converges geometrically. So log T is a short sum of shifted inverses of T, which cost only size² each.
import { mapEigenvalues } from './eigen';
import { kernelsWithRoom, roundUp } from './kernels';
import { type Matrix, traceOf } from './matrix';
import { dotRows, gram } from './products';

/** From one shift to the next. The rule's error is then 2e-7. */
const RATIO = 3;
/** The shifts reach this factor beyond the eigenvalues, where one more term stands for all the rest. */
const MARGIN = 20;
/** Beyond this ratio of the eigenvalues' bounds, float32 would lose the smallest, and float64 takes over. */
const WIDEST_SPREAD = 3e6;
/** The kernel sums the terms in fours. Beside those of the steps, there is the first shift's and one for each tail. */
const termsFor = (spread: number): number => roundUp(Math.log(spread * MARGIN ** 2) / Math.log(RATIO) + 3, 4);
const MOST_TERMS = termsFor(WIDEST_SPREAD);

/** Bounds on the eigenvalues of a tridiagonal matrix. The lower is 0 unless they are all positive. */
function spectrumOf(diagonal: Float32Array, beside: Float32Array): [number, number] {
  let [highest, inverseTrace, pivot, slope] = [0, 0, 1, 0];
  for (let i = 0; i < diagonal.length; i++) {
    highest = Math.max(highest, diagonal[i] + Math.abs(beside[i]) + Math.abs(beside[i + 1]));
    // The inverse's trace is the slope of log det(T + s I) at s = 0, and the determinant is the product of the pivots.
    const ratio = beside[i] / pivot;
    slope = 1 + ratio * ratio * slope;
    pivot = diagonal[i] - ratio * beside[i];
    if (!(pivot > 0)) return [0, highest];
    inverseTrace += slope / pivot;
  }
  return [1 / inverseTrace, highest];
}

/** Between the bounds, log x = offset + Σ weight / (x + shift). Fills `terms` with the shifts, then the weights. */
function planTerms(lowest: number, highest: number, terms: Float32Array): { count: number; offset: number } {
  const step = Math.log(RATIO);
  const first = lowest / MARGIN;
  const count = termsFor(highest / lowest);
  const steps = count - 3;
  // Each tail's one term matches the first two orders of its geometric series.
  const tail = (RATIO + 1) / (RATIO - 1);
  let term = 0;
  const add = (shift: number, share: number): void => {
    terms[term] = shift;
    terms[count + term++] = -step * share * shift;
  };
  add(first / (RATIO + 1), tail);
  let shift = first;
  for (let k = 0; k <= steps; k++, shift *= RATIO) add(shift, 1);
  add((shift / RATIO) * (RATIO + 1), tail);
  return { count, offset: Math.log(first) + step * (steps + 0.5 + tail) };
}

/** Logarithms of symmetric matrices of one size, each after whitening by the symmetric W if there is one. */
export class Logarithm {
  private readonly result: Float32Array;
  private readonly whitener?: { matrix: Matrix; scaled: Float32Array; gain: number };

  /** No eigenvalue of a logarithm is below `least`, so that a singular matrix has one too. */
  constructor(
    private readonly size: number,
    private readonly least: number,
    whitener?: Matrix,
  ) {
    this.result = new Float32Array(size * size);
    if (!whitener) return;
    const gain = traceOf(whitener) / size;
    this.whitener = { matrix: whitener, scaled: Float32Array.from(whitener.data, (value) => value / gain), gain };
  }

  /** log(gain W matrix W), valid until the next call. */
  of(matrix: Matrix<Float32Array>, gain: number): Float32Array {
    if (this.quickly(matrix, gain)) return this.result;
    const whitener = this.whitener?.matrix;
    const whitened = whitener ? gram(dotRows(whitener, matrix), whitener) : matrix;
    this.result.set(
      mapEigenvalues(whitened, (value) => Math.max(this.least, Math.log(Math.max(gain * value, 0)))).data,
    );
    return this.result;
  }

  /** False where float32 will not do. */
  private quickly(source: Matrix<Float32Array>, gain: number): boolean {
    const { size, whitener, result } = this;
    // An odd number of panels keeps the rows of a column from evicting each other from the cache.
    const pitch = roundUp(size + 1, 8) | 8;
    const area = pitch * pitch;
    const [matrix, q, diagonal, beside, terms] = [0, area, 2 * area, 2 * area + pitch, 2 * area + 2 * pitch];
    const work = terms + roundUp(2 * MOST_TERMS, 8);
    const { kernels, singles } = kernelsWithRoom(4 * (work + Math.max(2 * area, (2 * MOST_TERMS + 1) * (size + 2))));
    const copyIn = (values: Float32Array, scale: number, to: number): void => {
      singles.set(values, work);
      kernels.copyRows(size, size, 4 * work, size, scale, 4 * to, pitch);
    };

    const unit = traceOf(source) / size;
    if (!(unit > 1e-30)) return false;
    singles.fill(0, 0, work);
    copyIn(source.data, 1 / unit, matrix);
    if (whitener) {
      copyIn(whitener.scaled, 1, q);
      kernels.congruence(size, pitch, 4 * q, 4 * matrix, 4 * work);
      singles.fill(0, q, q + area);
    }
    singles.fill(0, work, work + 3 * pitch);
    kernels.tridiagonalise(size, pitch, 4 * matrix, 4 * diagonal, 4 * beside, 4 * work);
    const [lowest, highest] = spectrumOf(singles.subarray(diagonal, diagonal + size), singles.subarray(beside));
    const logGain = Math.log(gain * unit) + 2 * Math.log(whitener?.gain ?? 1);
    if (!(highest < WIDEST_SPREAD * lowest && logGain + Math.log(lowest) > this.least)) return false;

    kernels.accumulateReflections(size, pitch, 4 * matrix, 4 * q, 4 * work);
    const { count, offset } = planTerms(lowest, highest, singles.subarray(terms));
    // The middle of the spectrum is added last, so that rounding works on small numbers.
    const middle = Math.log(lowest * highest) / 2;
    singles.fill(0, matrix, matrix + area).fill(0, work, work + (2 * count + 1) * (size + 2));
    kernels.sumResolvents(
      size,
      pitch,
      4 * diagonal,
      4 * beside,
      4 * terms,
      count,
      offset - middle,
      4 * matrix,
      4 * work,
    );
    kernels.mirror(size, 4 * matrix, pitch);
    kernels.congruence(size, pitch, 4 * q, 4 * matrix, 4 * work);
    kernels.copyRows(size, size, 4 * matrix, pitch, 1, 4 * work, size);
    result.set(singles.subarray(work, work + result.length));
    for (let i = 0; i < result.length; i += size + 1) result[i] += middle + logGain;
    return true;
  }
}
