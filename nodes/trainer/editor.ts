// emg-trainer in the editor.
const dialog = myograph.dialog('emg-trainer', {
  presets: {
    connectivity: { model: 'connectivity' },
    hudgins: { model: 'lda' },
    massa: { model: 'emg-gnn', epochs: 100, batchSize: 32, learningRate: 0.001, schedule: 'plateau', patience: 30 },
    quickGnn: { model: 'emg-gnn', epochs: 10, learningRate: 0.002, schedule: 'one-cycle', weightDecay: 0.01 },
    massaBaseline: { model: 'lda', features: 'massa' },
    zhong: { model: 'stgcn-gr', epochs: 100, batchSize: 64, learningRate: 0.001, schedule: 'exponential' },
    xu: { model: 'cnn-mstgcn', batchSize: 64, learningRate: 0.0002 },
    niu: { model: 'pcs-emgnet', epochs: 200, batchSize: 1024, learningRate: 0.005, schedule: 'constant' },
    quickPcs: { model: 'pcs-emgnet' },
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
  onadd: myograph.findModelFile,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
