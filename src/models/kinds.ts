// Every kind of model, by the name in the trainer's `model` option.
import { MyographError } from '../base/errors';
import { rewire, rewiredInput } from '../datasets/wiring';
import { classicalKinds } from './classical/kinds';
import type { Model, ModelKind, Predictor } from './model';
import { networkKinds } from './networks/kinds';

export const modelKinds: Record<string, ModelKind> = { ...classicalKinds, ...networkKinds };

export function modelKind(name: string): ModelKind {
  if (Object.hasOwn(modelKinds, name)) return modelKinds[name];
  const known = Object.keys(modelKinds).join(', ');
  throw new MyographError(
    'BAD_MODEL',
    `This version has no model ${JSON.stringify(name)}. Choose one of ${known}, or upgrade.`,
  );
}

/** The model as its learner sees it: behind its wiring. */
export function behindWiring({ wiring, ...model }: Model): Model {
  return wiring ? { ...model, input: rewiredInput(model.input, wiring) } : model;
}

export async function loadPredictor(model: Model): Promise<Predictor> {
  const predictor = await (await modelKind(model.kind).learner()).load(behindWiring(model));
  const { wiring, input } = model;
  if (!wiring) return predictor;
  const values = new Float32Array(input.context * input.samples * wiring.sources.length);
  const rewired = (window: Float32Array): Float32Array => rewire(window, input.channels, wiring, values);
  const { embed, regressed } = predictor;
  return {
    predict: (window) => predictor.predict(rewired(window)),
    regressed,
    embed: embed && ((window) => embed(rewired(window))),
    dispose: () => predictor.dispose(),
  };
}
