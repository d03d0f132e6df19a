const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { temporaryFolder } = require('../support/files');

function check(t, files) {
  const root = temporaryFolder(t);
  for (const [name, source] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), source);
  }
  return spawnSync(process.execPath, [require.resolve('../../scripts/check-layers'), root], { encoding: 'utf8' });
}

test('imports that point down pass', (t) => {
  const files = {
    'src/base/a.ts': '',
    'src/signal/b.ts': "import '../base/a';",
    'nodes/c.ts': "import '../src/signal/b';",
  };
  assert.equal(check(t, files).status, 0);
});

const forms = {
  'an import': (from) => `import { x } from '${from}';`,
  'an import of a type': (from) => `import type {\n  X,\n} from '${from}';`,
  'an export': (from) => `export * from '${from}';`,
  'a dynamic import': (from) => `const x = () => import('${from}.js');`,
  'a type query': (from) => `type X = typeof import('${from}');`,
  'an import in backticks': (from) => `const x = import(\`${from}.js\`);`,
  'an import behind a comment': (from) => `const x = import(/* late */ '${from}.js');`,
  'a resolved path': (from) => `const x = require.resolve('${from}');`,
  'a require': (from) => `const x = require("${from}");`,
};

for (const [name, form] of Object.entries(forms)) {
  test(`${name} fails when it points up, or closes a circle within a layer`, (t) => {
    const upward = check(t, { 'src/base/a.ts': form('../signal/b'), 'src/signal/b.ts': '' });
    assert.equal(upward.status, 1);
    assert.match(upward.stderr, /src\/base\/a.ts imports src\/signal\/b.ts, which is in a higher layer/);
    const circle = check(t, {
      'src/base/a.ts': form('./b'),
      'src/base/b.ts': form('./c'),
      'src/base/c.ts': form('./a'),
    });
    assert.equal(circle.status, 1);
    assert.match(circle.stderr, /a.ts -> src\/base\/b.ts -> src\/base\/c.ts -> src\/base\/a.ts/);
  });
}

test('a higher layer is not reached by a computed path, the build, the package or Node-RED', (t) => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is source text
  for (const from of ['../cli/${name}', '../../dist/src/cli/b', '@myograph/node-red', 'node-red']) {
    const files = { 'src/base/a.mts': `require(\`${from}\`);`, 'src/cli/b.ts': '', 'src/index.ts': '' };
    assert.match(check(t, files).stderr, /higher layer/, from);
  }
});

test('the library may not import a node, and a new folder needs a place in the order', (t) => {
  assert.match(check(t, { 'src/cli/a.ts': "import '../../nodes/b';", 'nodes/b.ts': '' }).stderr, /higher layer/);
  assert.match(check(t, { 'src/new/a.ts': '' }).stderr, /src\/new\/a.ts is in no layer/);
});
