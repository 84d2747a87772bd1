export { factorSparse, type FactorOptions, type SparseFactors } from './factor-sparse.js';
export { multiply, multiplyInto, type SparseMatrix } from './sparse.js';
