// emg-filter in the editor.
const dialog = myograph.dialog('emg-filter', {
  presets: {
    highpass: { kind: 'highpass', cutoffHz: 20, order: 4 },
    mains50: { kind: 'notch', frequencyHz: 50, quality: 30 },
    mains60: { kind: 'notch', frequencyHz: 60, quality: 30 },
    xuMean: { kind: 'demean' },
    xuOutliers: { kind: 'outliers', deviations: 8 },
    xuFir: { kind: 'fir', pass: 'high', cutoffHz: 20, order: 50 },
    xuRectify: { kind: 'rectify' },
    xuRescale: { kind: 'rescale' },
    niuWavelet: { kind: 'wavelet', levels: 3 },
    niuMinmax: { kind: 'minmax' },
  },
  preview: myograph.filterResponse,
  summary: ({ kind, frequencyHz }) => (kind === 'notch' ? `notch ${frequencyHz} Hz` : String(kind)),
});

RED.nodes.registerType('emg-filter', {
  category: 'EMG',
  paletteLabel: 'filter',
  color: '#a9cbee',
  icon: 'emg-filter.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
