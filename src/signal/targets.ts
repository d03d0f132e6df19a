// What a regression model is to estimate, such as joint angles, travelling beside the signal.

export interface Targets {
  names: string[];
  /** Little-endian float32: [samples, names] in a block. A window has one row, that of its last sample. */
  data: Buffer;
}

/** Rows `from` up to `to`, without copying them. */
export function sliceTargets({ names, data }: Targets, from: number, to: number): Targets {
  return { names, data: data.subarray(4 * names.length * from, 4 * names.length * to) };
}

export function sameNames(one: readonly string[] = [], other: readonly string[] = []): boolean {
  return one.length === other.length && one.every((name, at) => name === other[at]);
}
