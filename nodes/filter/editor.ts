// emg-filter in the editor.
const dialog = myograph.dialog('emg-filter');

RED.nodes.registerType('emg-filter', {
  category: 'EMG',
  paletteLabel: 'filter',
  color: myograph.colours.signal,
  icon: 'emg-filter.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
