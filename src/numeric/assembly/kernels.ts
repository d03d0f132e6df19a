// The SIMD kernels of the classical models, in AssemblyScript.
export { factorise, solveLower, solveUpper } from './lib/cholesky';
export { dotRows } from './lib/double';
export { eigen } from './lib/eigen';
export { accumulateReflections, sumResolvents, tridiagonalise } from './lib/logarithm';
export { pack } from './lib/pack';
export { congruence, copyRows, mirror, multiplyPanels } from './lib/symmetric';
export { difference, largestMagnitude, removeMeans, scale, sumMagnitudes, sumProducts, sumSquares } from './lib/traces';
