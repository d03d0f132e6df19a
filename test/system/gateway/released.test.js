// What users stored with any release opens whole. scripts/store-release.js made these files; they are never changed.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertClose } = require('../../support/signals');
const { readStored, releasedFolder } = require('./stored');

/** A later release may add to what it reads, but not lose or change anything. */
function assertHolds(actual, expected, place) {
  if (typeof expected === 'number') return assertClose([actual], [expected], 1e-4, place);
  if (typeof expected !== 'object' || expected === null) return assert.equal(actual, expected, place);
  if (Array.isArray(expected)) assert.equal(actual.length, expected.length, place);
  for (const [key, value] of Object.entries(expected)) assertHolds(actual[key], value, `${place}.${key}`);
}

for (const release of fs.readdirSync(releasedFolder)) {
  for (const [name, expected] of Object.entries(require(path.join(releasedFolder, release, 'expected.json')))) {
    test(`${name} from ${release} opens`, async () => {
      assertHolds(await readStored(path.join(releasedFolder, release, name)), expected, name);
    });
  }
}
