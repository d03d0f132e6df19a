// The models without epochs, by the name in the trainer's `model` option.
import type { JsonObject } from '../../base/json';
import type { Learner, ModelKind } from '../model';
import { classicalDefaults } from './options';

function kind(title: string, defaults: JsonObject, load: () => Promise<{ learner: Learner }>): ModelKind {
  return { title, needsGraph: false, defaults, learner: async () => (await load()).learner };
}

const { features, shrinkage, cost, nearestWindows, trees } = classicalDefaults;

export const classicalKinds: Record<string, ModelKind> = {
  connectivity: kind('Connectivity (recommended)', {}, () => import('./connectivity.js')),
  lda: kind('LDA', { features, shrinkage }, () => import('./lda.js')),
  logistic: kind('Logistic regression', { features, cost }, () => import('./logistic.js')),
  'least-squares': kind('Linear regression', { features }, () => import('./least-squares.js')),
  svm: kind('SVM', { features, cost }, () => import('./svm.js')),
  knn: kind('k nearest neighbours', { features, nearestWindows }, () => import('./knn.js')),
  forest: kind('Random forest', { features, trees }, () => import('./forest.js')),
  regression: kind('Continuous outputs (regression)', {}, () => import('../regression/learner.js')),
};
