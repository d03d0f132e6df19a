// emg-trainer in the editor.
const dialog = myograph.dialog('emg-trainer', { summary: ({ model }) => `train ${model}` });

RED.nodes.registerType('emg-trainer', {
  category: 'EMG',
  paletteLabel: 'trainer',
  color: myograph.colours.model,
  icon: 'emg-trainer.svg',
  inputs: 1,
  outputs: 2,
  outputLabels: dialog.outputLabels,
  defaults: dialog.defaults,
  credentials: dialog.credentials,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
