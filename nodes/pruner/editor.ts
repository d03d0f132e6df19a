// emg-pruner in the editor.
const dialog = myograph.dialog('emg-pruner');

RED.nodes.registerType('emg-pruner', {
  category: 'EMG',
  paletteLabel: 'pruner',
  color: '#cdb8ea',
  icon: 'emg-pruner.svg',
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
