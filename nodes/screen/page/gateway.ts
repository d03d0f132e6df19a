// Calls the gateway with the editor's own token, so that a login in either counts for both.

/** The page is at ROOT/myograph/screen/ADDRESS/. */
export const EDITOR = new URL('../../../', location.href);
export const SCREEN = new URL('./', location.href).href;
const TOKEN_KEY = `auth-tokens${EDITOR.pathname.slice(0, -1).replaceAll('/', '-')}`;
const TIMEOUT_MS = 10_000;

/** The gateway answered, and said no. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const needsLogin = (error: unknown): boolean => error instanceof Refusal && error.status === 401;

export function token(): string | undefined {
  try {
    return JSON.parse(localStorage.getItem(TOKEN_KEY) ?? '{}').access_token;
  } catch {
    return undefined;
  }
}

/** `route` starts at the editor's root. With a body, it posts. */
export async function call<Answer>(route: string, body?: object): Promise<Answer> {
  const bearer = token();
  const response = await fetch(new URL(route, EDITOR), {
    method: body ? 'POST' : 'GET',
    headers: { 'Content-Type': 'application/json', ...(bearer && { Authorization: `Bearer ${bearer}` }) },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error('The gateway did not answer. Try again.');
  });
  if (response.ok) return response.json();
  const { message } = await response.json().catch(() => ({}));
  throw new Refusal(response.status, message ?? `The gateway answered with error ${response.status}.`);
}

export function command(id: string | undefined, word: string): Promise<unknown> {
  return call(`myograph/nodes/${encodeURIComponent(String(id))}/commands`, { command: word });
}

export async function logIn(username: string, password: string): Promise<void> {
  const grant = { client_id: 'node-red-editor', grant_type: 'password', scope: '', username, password };
  localStorage.setItem(TOKEN_KEY, JSON.stringify(await call('auth/token', grant)));
}

export async function logOut(): Promise<void> {
  await call('auth/revoke', { token: token() }).catch(() => undefined);
  localStorage.removeItem(TOKEN_KEY);
}
