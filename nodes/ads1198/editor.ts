// emg-ads1198 in the editor.
const dialog = myograph.dialog('emg-ads1198', {
  summary: ({ protocol }) => (['raw', 'daisy', 'text'].includes(String(protocol)) ? 'ads1198' : String(protocol)),
});

RED.nodes.registerType('emg-ads1198', {
  category: 'EMG',
  paletteLabel: 'amplifier',
  color: '#9fd3c7',
  icon: 'emg-ads1198.svg',
  inputs: 1,
  outputs: 1,
  button: myograph.playButton,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
