// Calls our admin routes. It goes through jQuery with a relative address, as only then does the editor add its token.

const TIMEOUT_MS = 10_000;

function request<Answer>(route: string, settings: JQuery.AjaxSettings): Promise<Answer> {
  return new Promise((resolve, reject) => {
    $.ajax({ url: `myograph/${route}`, timeout: TIMEOUT_MS, ...settings })
      .done(resolve)
      .fail(({ statusText, responseJSON }) => reject(new Error(responseJSON?.message ?? statusText)));
  });
}

export function get<Answer>(route: string, query: object = {}): Promise<Answer> {
  return request(route, { data: query });
}

export function post<Answer>(route: string, body: object): Promise<Answer> {
  return request(route, { method: 'POST', contentType: 'application/json', data: JSON.stringify(body) });
}

export function remove<Answer>(route: string): Promise<Answer> {
  return request(route, { method: 'DELETE' });
}

/** The browser streams it from the disk. Sending and checking may take minutes, so there is no timeout. */
export function postFile<Answer>(
  route: string,
  file: File,
  onProgress: (fraction: number) => void,
  signal: AbortSignal,
): Promise<Answer> {
  const xhr = (): XMLHttpRequest => {
    const made = new XMLHttpRequest();
    made.upload.addEventListener('progress', ({ loaded, total }) => onProgress(loaded / total));
    signal.addEventListener('abort', () => made.abort());
    return made;
  };
  const contentType = 'application/octet-stream';
  return request(route, { method: 'POST', contentType, data: file, processData: false, timeout: 0, xhr });
}
