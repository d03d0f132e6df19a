// What a predictor makes of one window, copied out of the memory that it uses again.
import type { Predictor, Regressed } from './model';

export interface Answer {
  probabilities: number[];
  regressed?: Regressed;
}

export function answerOf(predictor: Predictor, values: Float32Array): Answer {
  return { probabilities: [...predictor.predict(values)], regressed: predictor.regressed?.() };
}
