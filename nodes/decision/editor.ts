// emg-decision in the editor.
const dialog = myograph.dialog('emg-decision');

RED.nodes.registerType('emg-decision', {
  category: 'EMG',
  paletteLabel: 'decision',
  color: '#f5c99b',
  icon: 'emg-decision.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
