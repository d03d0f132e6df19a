// Connects to Redis through the optional packages, and words its faults without the password.
import type { Redis } from 'ioredis';
import { MyographError, messageOf } from '../../base/errors';
import { installedVersion } from '../../base/optional-package';

export interface RedisAddress {
  /** redis://host:port or rediss://host:port, optionally with a user and a database. */
  url: string;
  password?: string;
}

export interface Connection {
  redis: Redis;
  bullmq: typeof import('bullmq');
}

const CONNECT_TIMEOUT_MS = 5000;
const RECONNECT_MS = 500;

const OLDEST_MAJOR_VERSIONS = { bullmq: 5, ioredis: 5 };

function loadPackages(): { bullmq: typeof import('bullmq'); ioredis: typeof import('ioredis') } {
  for (const [name, oldest] of Object.entries(OLDEST_MAJOR_VERSIONS)) {
    const version = installedVersion(name);
    if (version === undefined || Number.parseInt(version, 10) >= oldest) continue;
    throw new MyographError(
      'WORKER',
      `Remote training needs ${name} ${oldest} or later, but ${version} is installed. Run "npm install ${name}@latest" where Myograph is installed.`,
    );
  }
  try {
    return { bullmq: require('bullmq'), ioredis: require('ioredis') };
  } catch {
    throw new MyographError(
      'WORKER',
      'Remote training needs two more packages. Run "npm install bullmq ioredis" where Myograph is installed.',
    );
  }
}

function checkUrl(url: string): void {
  if (!URL.canParse(url) || !/^rediss?:\/\/[^/]/.test(url)) {
    throw new MyographError(
      'BAD_OPTION',
      'The Redis address is not a URL. Write redis://host:6379, or rediss:// for TLS.',
    );
  }
  if (new URL(url).password) {
    throw new MyographError(
      'BAD_OPTION',
      'The Redis address holds a password, which others could read. Put it in the password field, or in MYOGRAPH_REDIS_PASSWORD.',
    );
  }
}

export function unreachable({ url }: RedisAddress, cause: unknown): MyographError {
  const reason = messageOf(cause) || 'connection refused';
  const fix = /NOAUTH|WRONGPASS/.test(reason)
    ? 'Check the password'
    : 'Start or restart it, correct the address, or leave that empty to work locally';
  return new MyographError('WORKER', `Cannot use Redis at ${url} (${reason.replace(/\.$/, '')}). ${fix}.`);
}

/** Fails at once if Redis is not there. Later, commands wait while it reconnects. */
export async function connect(address: RedisAddress): Promise<Connection> {
  checkUrl(address.url);
  const { bullmq, ioredis } = loadPackages();
  const { protocol, hostname, port, username, pathname } = new URL(address.url);
  // The export named Redis came only with 5.2.5.
  const redis = new ioredis.default({
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || 6379),
    db: Number(pathname.slice(1) || 0),
    username: decodeURIComponent(username) || undefined,
    password: address.password || undefined,
    tls: protocol === 'rediss:' ? {} : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      redis.on('ready', resolve).on('error', reject);
      timer = setTimeout(() => reject(new Error('no answer')), CONNECT_TIMEOUT_MS);
    });
    return { redis, bullmq };
  } catch (error) {
    redis.disconnect();
    throw unreachable(address, error);
  } finally {
    clearTimeout(timer);
  }
}
