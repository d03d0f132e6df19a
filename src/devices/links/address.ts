// Network addresses as people type them: HOST or HOST:PORT.
import { isIPv6 } from 'node:net';
import { MyographError } from '../../base/errors';

export const LOOPBACK = '127.0.0.1';

export interface Endpoint {
  host: string;
  port: number;
}

export function parseAddress(address: string): { host: string; port?: number } {
  const text = address.trim();
  if (isIPv6(text)) return { host: text };
  const [, bracketed, host = bracketed, digits] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d+))?$/i.exec(text) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (host && (port === undefined || (port >= 1 && port <= 65_535))) return { host, port };
  throw new MyographError(
    'BAD_OPTION',
    `The address ${JSON.stringify(address)} is not in the right form. Type HOST or HOST:PORT, with a port from 1 to 65535.`,
  );
}

export function endpointAt(address: string, usualPort: number): Endpoint {
  const { host, port = usualPort } = parseAddress(address);
  return { host, port };
}

export function describeEndpoint({ host, port }: Endpoint): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
