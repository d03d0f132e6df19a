// emg-trainer in the editor.
const dialog = myograph.dialog('emg-trainer', {
  presets: {
    connectivity: { model: 'connectivity' },
    hudgins: { model: 'lda' },
    massa: { model: 'emg-gnn', epochs: 100, batchSize: 32, learningRate: 0.001, schedule: 'plateau', patience: 30 },
    quickGnn: { model: 'emg-gnn', epochs: 10, learningRate: 0.002, schedule: 'one-cycle', weightDecay: 0.01 },
    massaBaseline: { model: 'lda', features: 'massa' },
  },
  summary: ({ model }) => `train ${model}`,
});

RED.nodes.registerType('emg-trainer', {
  category: 'EMG',
  paletteLabel: 'trainer',
  color: '#cdb8ea',
  icon: 'emg-trainer.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  credentials: dialog.credentials,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
