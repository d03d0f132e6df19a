// emg-screen in the editor.
const dialog = myograph.dialog('emg-screen');

RED.nodes.registerType('emg-screen', {
  category: 'EMG',
  paletteLabel: 'screen',
  color: '#f5c99b',
  icon: 'emg-screen.svg',
  align: 'right',
  inputs: 1,
  outputs: 0,
  button: {
    onclick(): void {
      window.open(`myograph/screen/${encodeURIComponent(String(this.address))}/`);
    },
  },
  defaults: dialog.defaults,
  label: dialog.label,
  oneditprepare: dialog.open,
  oneditsave: dialog.save,
});
