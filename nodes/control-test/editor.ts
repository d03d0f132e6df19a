// emg-control-test in the editor.
const dialog = myograph.dialog('emg-control-test', { summary: () => 'control test' });

RED.nodes.registerType('emg-control-test', {
  category: 'EMG',
  paletteLabel: 'control test',
  color: '#f5c99b',
  icon: 'emg-control-test.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
