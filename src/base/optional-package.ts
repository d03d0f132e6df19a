// Optional packages may be installed in any version, since npm would refuse Myograph beside one that it rules out.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Read without running the package, and whatever its `exports` hide. */
export function installedVersion(name: string): string | undefined {
  const manifest = require.resolve
    .paths(name)
    ?.map((folder) => join(folder, name, 'package.json'))
    .find((path) => existsSync(path));
  return manifest && (JSON.parse(readFileSync(manifest, 'utf8')) as { version?: string }).version;
}
