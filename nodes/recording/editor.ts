// emg-recording in the editor.
const dialog = myograph.dialog('emg-recording', { preview: myograph.recordingPreview });

RED.nodes.registerType('emg-recording', {
  category: 'EMG',
  paletteLabel: 'recording',
  color: '#9fd3c7',
  icon: 'emg-recording.svg',
  inputs: 1,
  outputs: 1,
  button: myograph.playButton,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
