// emg-cue in the editor.
const dialog = myograph.dialog('emg-cue');

RED.nodes.registerType('emg-cue', {
  category: 'EMG',
  paletteLabel: 'cue',
  color: '#f5c99b',
  icon: 'emg-cue.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
