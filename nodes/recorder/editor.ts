// emg-recorder in the editor.
const dialog = myograph.dialog('emg-recorder');

RED.nodes.registerType('emg-recorder', {
  category: 'EMG',
  paletteLabel: 'recorder',
  color: '#9fd3c7',
  icon: 'emg-recorder.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
