// Tail probabilities of the F and t distributions, from the incomplete beta function.

/** Stirling's series, once the argument has been raised to where it is accurate. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

const FRACTION_TERMS = 400;

/** I_x(a, b), by the continued fraction of DLMF 8.17.22, summed from its tail. */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let fraction = 1;
  for (let term = FRACTION_TERMS; term > 0; term--) {
    const m = Math.floor(term / 2);
    const numerator = term % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    fraction = 1 + (numerator * x) / ((a + term - 1) * (a + term)) / fraction;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / (a * fraction);
}

/** The chance of an F above `f`. For a two-sided t test, pass t² and 1 degree of freedom above. */
export function fTail(f: number, dfAbove: number, dfBelow: number): number {
  return incompleteBeta(dfBelow / (dfBelow + dfAbove * f), dfBelow / 2, dfAbove / 2);
}
