// The models without epochs, and the trainer options that they add.
import type { ModelKind } from '../model';

export const classicalKinds: Record<string, ModelKind> = {};

export const classicalOptions = {};
