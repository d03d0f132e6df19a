// Features of one channel's samples in time (Hudgins, Parker and Scott 1993), with no dead zone.

export function meanAbsoluteValue(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += Math.abs(x[i]);
  return total / x.length;
}

export function waveformLength(x: Float64Array): number {
  let total = 0;
  for (let i = 1; i < x.length; i++) total += Math.abs(x[i] - x[i - 1]);
  return total;
}

export function zeroCrossings(x: Float64Array): number {
  let count = 0;
  for (let i = 1; i < x.length; i++) count += Number(x[i] * x[i - 1] < 0);
  return count;
}

export function slopeSignChanges(x: Float64Array): number {
  let count = 0;
  for (let i = 2; i < x.length; i++) count += Number((x[i - 1] - x[i - 2]) * (x[i - 1] - x[i]) > 0);
  return count;
}

export function rootMeanSquare(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * x[i];
  return Math.sqrt(total / x.length);
}
