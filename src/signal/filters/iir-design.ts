// Butterworth and notch filters as second-order sections, equal to scipy.signal's butter and iirnotch.

/** (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²) */
export type Section = [b0: number, b1: number, b2: number, a1: number, a2: number];

/** Coefficients of s², s and 1. */
type Quadratic = [number, number, number];

const prewarp = (frequencyHz: number, sampleRate: number): number => Math.tan((Math.PI * frequencyHz) / sampleRate);

function bilinear([b2, b1, b0]: Quadratic, [a2, a1, a0]: Quadratic): Section {
  const scale = 1 / (a2 + a1 + a0);
  if (a2 === 0) return [(b1 + b0) * scale, (b0 - b1) * scale, 0, (a0 - a1) * scale, 0];
  return [
    (b2 + b1 + b0) * scale,
    2 * (b0 - b2) * scale,
    (b2 - b1 + b0) * scale,
    2 * (a0 - a2) * scale,
    (a2 - a1 + a0) * scale,
  ];
}

/** One angle θ for each pair of prototype poles, -sin θ ± i cos θ. An odd order has a further pole at -1. */
function poleAngles(order: number): number[] {
  return Array.from({ length: Math.floor(order / 2) }, (_, k) => (Math.PI * (2 * k + 1)) / (2 * order));
}

export function butterworth(pass: 'high' | 'low', order: number, cutoffHz: number, sampleRate: number): Section[] {
  const w = prewarp(cutoffHz, sampleRate);
  const sections = poleAngles(order).map((angle) =>
    bilinear(pass === 'high' ? [1, 0, 0] : [0, 0, w * w], [1, 2 * Math.sin(angle) * w, w * w]),
  );
  if (order % 2 === 1) sections.push(bilinear(pass === 'high' ? [0, 1, 0] : [0, 0, w], [0, 1, w]));
  return sections;
}

export function butterworthBand(order: number, lowHz: number, highHz: number, sampleRate: number): Section[] {
  const [low, high] = [prewarp(lowHz, sampleRate), prewarp(highHz, sampleRate)];
  const width = high - low;
  const sections = poleAngles(order).flatMap((angle) => {
    // A prototype pole p becomes the two roots h ± sqrt(h² - low high), with h = p width / 2.
    const [re, im] = [(-Math.sin(angle) * width) / 2, (Math.cos(angle) * width) / 2];
    const [squareRe, squareIm] = [re * re - im * im - low * high, 2 * re * im];
    const [radius, phase] = [Math.sqrt(Math.hypot(squareRe, squareIm)), Math.atan2(squareIm, squareRe) / 2];
    return [radius, -radius].map((offset) => {
      const [rootRe, rootIm] = [re + offset * Math.cos(phase), im + offset * Math.sin(phase)];
      return bilinear([0, width, 0], [1, -2 * rootRe, rootRe * rootRe + rootIm * rootIm]);
    });
  });
  if (order % 2 === 1) sections.push(bilinear([0, width, 0], [1, width, low * high]));
  return sections;
}

export function notch(frequencyHz: number, q: number, sampleRate: number): Section {
  const angle = (2 * Math.PI * frequencyHz) / sampleRate;
  const gain = 1 / (1 + Math.tan(angle / q / 2));
  const middle = -2 * gain * Math.cos(angle);
  return [gain, middle, gain, middle, 2 * gain - 1];
}
