// emg-simulator in the editor.
const dialog = myograph.dialog('emg-simulator');

RED.nodes.registerType('emg-simulator', {
  category: 'EMG',
  paletteLabel: 'simulator',
  color: '#9fd3c7',
  icon: 'emg-simulator.svg',
  inputs: 1,
  outputs: 1,
  button: myograph.playButton,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
