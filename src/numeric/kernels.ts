// The kernels of assembly/kernels.ts, on which the classical models and the guards compute.
import { type Scratch, scratchOf } from './scratch';

type KernelName =
  | 'accumulateReflections'
  | 'congruence'
  | 'copyRows'
  | 'difference'
  | 'dotRows'
  | 'eigen'
  | 'factorise'
  | 'gemmPacked'
  | 'layOut'
  | 'mirror'
  | 'multiplyPanels'
  | 'pack'
  | 'removeMeans'
  | 'scale'
  | 'solveLower'
  | 'solveUpper'
  | 'sumMagnitudes'
  | 'sumProducts'
  | 'sumResolvents'
  | 'sumSquares'
  | 'tridiagonalise';

export type KernelScratch = Scratch<KernelName>;

export const newKernelScratch = (): ((bytes: number) => KernelScratch) =>
  scratchOf(['kernels.relaxed', 'kernels.simd']);

/** Scratch space of at least `bytes`. It is valid until the next call. */
export const kernelsWithRoom = newKernelScratch();

export const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;
