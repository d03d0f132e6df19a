// Shows our errors and warnings whole in the debug sidebar, which cuts text at 80 characters, before the remedy.

export function showWholeSentences(): void {
  // Older editors lack this hook. There, a click on a message shows the rest.
  if (!RED.hooks.isKnownHook?.('debugPostProcessMessage')) return;
  RED.hooks.add('debugPostProcessMessage.myograph', ({ message, element, payload }) => {
    if (typeof payload !== 'string' || !message.type?.startsWith('emg-')) return;
    element.find('.red-ui-debug-msg-object-header').text(`"${payload}"`).css('word-break', 'normal');
  });
}
