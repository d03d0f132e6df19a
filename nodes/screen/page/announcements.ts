// Tells the person of a change without their looking: by a tone, and through a screen reader.
import { html } from '../../editor/dom';
import { Switch } from './switch';

/** In Hz, one after the other. */
const TONES = { go: [660, 880], relax: [392], tick: [520], done: [523, 659, 784], alarm: [311, 233, 311, 233] };
const NOTE_S = 0.13;

export const sound = new Switch('Sound', true);
export const announcer = html('div', { class: 'unseen', 'aria-live': 'assertive', 'aria-atomic': 'true' });

let audio: AudioContext | undefined;
// Browsers allow sound only after a touch or a key.
for (const event of ['click', 'keydown']) {
  document.addEventListener(event, () => {
    audio ??= new AudioContext();
    void audio.resume();
  });
}

export const soundAwaitsTouch = (): boolean => sound.on && audio?.state !== 'running';

export function play(tone: keyof typeof TONES): void {
  if (!sound.on || audio?.state !== 'running') return;
  for (const [index, frequency] of TONES[tone].entries()) {
    const startS = audio.currentTime + index * NOTE_S;
    const [oscillator, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio, { gain: 0 })];
    volume.gain.setTargetAtTime(tone === 'tick' ? 0.08 : 0.3, startS, 0.005).setTargetAtTime(0, startS + 0.1, 0.02);
    oscillator.connect(volume).connect(audio.destination);
    oscillator.start(startS);
    oscillator.stop(startS + 2 * NOTE_S);
  }
}

export function announce(text: string, tone?: keyof typeof TONES): void {
  announcer.textContent = text;
  if (tone) play(tone);
}
