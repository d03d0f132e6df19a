const { summarise } = require('../../dist/src/evaluation/summary');

function foldOf(gestures, truth, predicted, fields = {}) {
  return {
    subject: '1',
    name: 'first',
    gestures,
    truth,
    predicted,
    confidence: truth.map(() => 1),
    contractions: truth,
    trainWindows: 100,
    trainSeconds: 1.5,
    predictMs: 0.2,
    parameters: 1234,
    history: [],
    ...fields,
  };
}

function evaluationOf(name, folds, warnings = []) {
  return summarise({ name, options: { model: name }, split: 'repetitions', warnings, folds });
}

module.exports = { foldOf, evaluationOf };
