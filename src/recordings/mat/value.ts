// MATLAB values, the same for both kinds of MAT file.
import { elementsOf, type Matrix, readVector } from '../matrix';
import { type Reading, refuse } from '../recording';

export type Variables = Map<string, MatValue>;

/** HDF5 may attach texts and numbers to an array. */
export type MatMatrix = Matrix & { attributes?: Variables };

export type MatValue =
  | MatMatrix
  | { kind: 'text'; lines: string[] }
  | { kind: 'cell'; items: MatValue[] }
  | { kind: 'struct'; fields: Variables }
  | { kind: 'other' };

export interface MatFile extends Reading {
  /** Without its folder. */
  name: string;
  /** The `format` of a recording that fits no known layout. */
  container: string;
  variables: Variables;
}

export function fieldsOf(value: MatValue | undefined): Variables {
  return value?.kind === 'struct' ? value.fields : new Map();
}

export function matrixOf(value: MatValue | undefined): MatMatrix | undefined {
  return value?.kind === 'matrix' && elementsOf(value.shape) > 0 ? value : undefined;
}

export async function scalarOf(value: MatValue | undefined): Promise<number | undefined> {
  const matrix = matrixOf(value);
  return matrix && elementsOf(matrix.shape) === 1 ? (await readVector(matrix))[0] : undefined;
}

export async function positiveField(fields: Variables, name: string): Promise<number> {
  const value = await scalarOf(fields.get(name));
  return value !== undefined && value > 0 ? value : refuse(`Its field ${name} must be a number above 0. Correct it.`);
}

export function textsOf(value: MatValue | undefined): string[] {
  if (value?.kind === 'cell') return value.items.map((item) => textsOf(item).join(' '));
  return value?.kind === 'text' ? value.lines.map((line) => line.trim()) : [];
}
