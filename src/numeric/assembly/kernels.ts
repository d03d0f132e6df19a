// The SIMD kernels of the classical models, in AssemblyScript.
export { factorise, solveLower, solveUpper } from './lib/cholesky';
export { dotRows } from './lib/double';
export { eigen } from './lib/eigen';
export { pack } from './lib/gemm';
export { accumulateReflections, sumResolvents, tridiagonalise } from './lib/logarithm';
export { congruence, copyRows, mirror, multiplyPanels } from './lib/symmetric';
export { difference, largestMagnitude, removeMeans, scale, sumMagnitudes, sumSquares } from './lib/traces';
