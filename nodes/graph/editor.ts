// emg-graph in the editor.
const dialog = myograph.dialog('emg-graph');

RED.nodes.registerType('emg-graph', {
  category: 'EMG',
  paletteLabel: 'graph',
  color: myograph.colours.signal,
  icon: 'emg-graph.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
