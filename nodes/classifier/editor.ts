// emg-classifier in the editor.
const dialog = myograph.dialog('emg-classifier');

RED.nodes.registerType('emg-classifier', {
  category: 'EMG',
  paletteLabel: 'classifier',
  color: '#cdb8ea',
  icon: 'emg-classifier.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  label: dialog.label,
  onadd: myograph.findModelFile,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
