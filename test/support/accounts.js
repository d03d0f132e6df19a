// Two accounts for a Node-RED with adminAuth: one that may do anything, and one that may only look.
const { hashSync } = require(require.resolve('bcryptjs', { paths: [require.resolve('node-red')] }));

const admin = { username: 'admin', password: 'test-admin' };
const viewer = { username: 'viewer', password: 'test-viewer' };

const account = ({ username, password }, permissions) => ({ username, password: hashSync(password, 4), permissions });
const adminAuth = { type: 'credentials', users: [account(admin, '*'), account(viewer, 'read')] };

async function tokenFor(red, user) {
  const body = { client_id: 'node-red-editor', grant_type: 'password', scope: '', ...user };
  return (await (await red.request('auth/token', { body })).json()).access_token;
}

module.exports = { admin, viewer, adminAuth, tokenFor };
