const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** A new folder that is removed when the test ends. */
function temporaryFolder(t) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  t.after(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

module.exports = { temporaryFolder };
