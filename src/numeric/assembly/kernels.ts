// The SIMD kernels of the classical models, in AssemblyScript.
export { factorise, solveLower, solveUpper } from './lib/cholesky';
export { dotRows } from './lib/double';
export { eigen } from './lib/eigen';
export { gemmPacked } from './lib/gemm';
export { accumulateReflections, tridiagonalise } from './lib/logarithm';
export { pack } from './lib/pack';
export { sumResolvents } from './lib/resolvents';
export { congruence, copyRows, mirror, multiplyPanels } from './lib/symmetric';
export { difference, layOut, removeMeans, scale, sumMagnitudes, sumProducts, sumSquares } from './lib/traces';
