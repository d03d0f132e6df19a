// emg-scope in the editor.
const dialog = myograph.dialog('emg-scope');

RED.nodes.registerType('emg-scope', {
  category: 'EMG',
  paletteLabel: 'scope',
  color: '#f5c99b',
  icon: 'emg-scope.svg',
  align: 'right',
  inputs: 1,
  outputs: 0,
  button: {
    onclick(): void {
      RED.actions.invoke('myograph:show-emg-tab', this.id);
    },
  },
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
