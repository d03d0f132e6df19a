// emg-graph in the editor.
const dialog = myograph.dialog('emg-graph', {
  presets: {
    massa: { kind: 'grid', rows: 8, columns: 8, grids: 2 },
    zhong: { kind: 'correlation', neighbours: 2 },
    xu: { kind: 'distance' },
  },
  preview: myograph.graphLayout,
  summary: ({ kind }) => (kind === 'auto' ? 'graph' : `${kind} graph`),
});

RED.nodes.registerType('emg-graph', {
  category: 'EMG',
  paletteLabel: 'graph',
  color: '#a9cbee',
  icon: 'emg-graph.svg',
  inputs: 1,
  outputs: 1,
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
