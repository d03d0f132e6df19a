// The neural networks on offer, and the trainer options that they add.
import type { ModelKind } from '../model';

export const networkKinds: Record<string, ModelKind> = {};

export const networkOptions = {};
