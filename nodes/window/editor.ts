// emg-window in the editor.
const dialog = myograph.dialog('emg-window', {
  presets: {
    connectivity: { lengthMs: 250, stepMs: 50, context: 1 },
    massa: { lengthMs: 32, stepMs: 32, context: 1 },
    zhong: { lengthMs: 250, stepMs: 125, context: 1 },
    xu: { lengthMs: 100, stepMs: 50, context: 5 },
    niu50: { lengthMs: 50, stepMs: 25, context: 1 },
    niu150: { lengthMs: 150, stepMs: 25, context: 1 },
    niu250: { lengthMs: 250, stepMs: 25, context: 1 },
  },
  summary: ({ lengthMs }) => `window ${lengthMs} ms`,
});

RED.nodes.registerType('emg-window', {
  category: 'EMG',
  paletteLabel: 'window',
  color: '#a9cbee',
  icon: 'emg-window.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
