// Switches that the tablet remembers.
import { action } from './parts';

export class Switch {
  readonly element: HTMLButtonElement;
  on: boolean;

  constructor(label: string, usual: boolean, onChange?: (on: boolean) => void) {
    const key = `myograph-screen: ${label}`;
    const set = (on: boolean): void => {
      this.on = on;
      this.element.setAttribute('aria-checked', String(on));
      onChange?.(on);
    };
    this.on = (localStorage.getItem(key) ?? String(usual)) === 'true';
    this.element = action(label, () => {
      set(!this.on);
      localStorage.setItem(key, String(this.on));
    });
    this.element.setAttribute('role', 'switch');
    set(this.on);
  }
}
