// emg-model in the editor.
const dialog = myograph.dialog('emg-model', { summary: ({ path }) => String(path) });

RED.nodes.registerType('emg-model', {
  category: 'config',
  icon: 'emg-model.svg',
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
