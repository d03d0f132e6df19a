// Short decimals for float32 values.

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A short decimal that is still this value as a float32: 0.1, not 0.10000000149011612. */
export function shortFloat(value: number): number {
  if (Number.isInteger(value)) return value;
  const leading = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 6; digits <= 9; digits++) {
    const scale = POWERS_OF_TEN[digits - 1 - leading];
    const short = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
