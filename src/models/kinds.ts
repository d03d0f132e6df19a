// Every kind of model, by the name in the trainer's `model` option.
import { MyographError } from '../base/errors';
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

export async function loadPredictor(model: Model): Promise<Predictor> {
  return (await modelKind(model.kind).learner()).load(model);
}
