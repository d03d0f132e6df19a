// emg-window in the editor.
const dialog = myograph.dialog('emg-window');

RED.nodes.registerType('emg-window', {
  category: 'EMG',
  paletteLabel: 'window',
  color: myograph.colours.signal,
  icon: 'emg-window.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
