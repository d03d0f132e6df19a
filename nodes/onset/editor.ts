// emg-onset in the editor.
const dialog = myograph.dialog('emg-onset');

RED.nodes.registerType('emg-onset', {
  category: 'EMG',
  paletteLabel: 'onset',
  color: '#a9cbee',
  icon: 'emg-onset.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
