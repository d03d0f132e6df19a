// emg-lsl-out in the editor.
const dialog = myograph.dialog('emg-lsl-out', { summary: ({ stream }) => `LSL: ${stream}` });

RED.nodes.registerType('emg-lsl-out', {
  category: 'EMG',
  paletteLabel: 'lsl out',
  color: '#f5c99b',
  icon: 'emg-lsl-out.svg',
  align: 'right',
  inputs: 1,
  outputs: 0,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
