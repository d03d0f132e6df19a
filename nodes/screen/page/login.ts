// Asks for the editor's login.
import { html } from '../../editor/dom';
import { call, EDITOR, logIn, Refusal, token } from './gateway';
import { actions, heading, note, region } from './parts';

const NOT_ALLOWED = 'This login has run out, or it lacks the permissions myograph.read and myograph.write.';

function reasonOf(error: unknown): string {
  if (!(error instanceof Refusal)) return 'The gateway did not answer. Try again.';
  return error.status === 403 ? 'The name or the password is wrong.' : 'Too many tries. Wait ten minutes.';
}

export class Login {
  private readonly name = html('input', { autocomplete: 'username', autocapitalize: 'none', required: '' });
  private readonly password = html('input', { type: 'password', autocomplete: 'current-password', required: '' });
  private readonly problem = region((text?: string) => [text && note('error', text)], { role: 'alert' });
  private readonly form = html(
    'form',
    {},
    html('label', {}, 'User name', this.name),
    html('label', {}, 'Password', this.password),
    actions(html('button', { class: 'main' }, 'Log in')),
  );
  private readonly elsewhere = html(
    'p',
    { hidden: '' },
    html('a', { href: EDITOR.href, target: '_blank' }, 'Log in to the editor'),
    ' in this browser, and then come back to this page.',
  );
  readonly element = html(
    'section',
    { hidden: '' },
    heading('Log in'),
    this.problem.element,
    this.form,
    this.elsewhere,
  );
  private refusedToken?: string;

  constructor(onLogin: () => void) {
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.problem.show(undefined);
      logIn(this.name.value, this.password.value).then(onLogin, (error) => this.problem.show(reasonOf(error)));
      this.password.value = '';
    });
  }

  async open(): Promise<void> {
    if (token() !== this.refusedToken) this.problem.show(token() && NOT_ALLOWED);
    this.refusedToken = token();
    if (!this.element.hidden) return;
    this.element.hidden = false;
    this.name.focus();
    const { type } = await call<{ type?: string }>('auth/login').catch(() => ({ type: 'credentials' }));
    this.form.hidden = type !== 'credentials';
    this.elsewhere.hidden = type === 'credentials';
  }
}
