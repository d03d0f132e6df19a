// Real recordings and the PyTorch peer live outside the project; tests that need them skip visibly without.
const fs = require('node:fs');
const path = require('node:path');

const sharedFolder = path.resolve(process.env.MYOGRAPH_SHARED ?? path.join(__dirname, '../../../shared'));
const sharedPath = (...parts) => path.join(sharedFolder, ...parts);
const needsShared = { skip: !fs.existsSync(sharedPath('data')) && 'no shared folder; set MYOGRAPH_SHARED' };

module.exports = { sharedPath, needsShared };
