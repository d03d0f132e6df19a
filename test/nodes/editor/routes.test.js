const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { reportOf } = require('../../../dist/nodes/admin/sidebar-link');
const { runningNodes } = require('../../../dist/nodes/shared/running-nodes');
const { DataFolder } = require('../../../dist/src/base/data-folder');
const { admin, adminAuth, tokenFor, viewer } = require('../../support/accounts');
const { temporaryFolder } = require('../../support/files');
const { startNodeRed } = require('../../support/node-red');
const { until } = require('../../support/until');

/** Every route that the plugin registers, so that a new one cannot escape these tests. */
function registeredRoutes(t) {
  const routes = [];
  require('../../../dist/nodes/admin/plugin')({
    httpAdmin: {
      get: (route) => routes.push({ route }),
      delete: (route) => routes.push({ route, method: 'DELETE' }),
      post: (route) => routes.push({ route, body: { command: 'start' } }),
    },
    settings: { myographDataDir: temporaryFolder(t) },
    auth: { needsPermission: () => undefined },
    plugins: { registerPlugin: () => undefined },
  });
  return routes.map(({ route, ...request }) => ({
    route: route.slice(1).replace(':id', 'cue').replace(':kind', 'model'),
    ...request,
  }));
}

test('the admin routes under adminAuth', async (t) => {
  const flow = [
    { id: 'tab', type: 'tab' },
    { id: 'cue', z: 'tab', type: 'emg-cue', wires: [] },
  ];
  const red = await startNodeRed(t, { flow, settings: { adminAuth } });
  const [writing, reading] = [await tokenFor(red, admin), await tokenFor(red, viewer)];
  const look = async (route) => (await red.request(`myograph/${route}`, { token: reading })).json();
  const cueState = async () => (await look('nodes?show=cue')).views.cue.state;
  const routes = registeredRoutes(t);

  await t.test('every route refuses a request without a valid token', async () => {
    assert.ok(routes.length >= 4);
    for (const { route, ...request } of routes) {
      for (const token of [undefined, 'wrong'])
        assert.equal((await red.request(route, { ...request, token })).status, 401, route);
    }
  });

  await t.test('a read-only user may look, but not command', async () => {
    for (const { route, body, method } of routes) {
      const needsWrite = body !== undefined || method !== undefined || route === 'myograph/download';
      assert.equal((await red.request(route, { body, method, token: reading })).status === 401, needsWrite, route);
    }
    assert.equal(await cueState(), 'idle');
  });

  await t.test('only a command that the node knows reaches it', async () => {
    const send = (id, command) => red.request(`myograph/nodes/${id}/commands`, { body: { command }, token: writing });
    for (const command of ['constructor', undefined, { kind: 'end' }])
      assert.equal((await send('cue', command)).status, 400);
    assert.match((await (await send('nobody', 'start')).json()).message, /not running/);
    assert.equal((await send('cue', 'start')).status, 200);
    await until(async () => (await cueState()) === 'running');
  });

  await t.test('views are sent only for the nodes asked for', async () => {
    assert.deepEqual((await look('nodes')).views, {});
    assert.deepEqual((await look('nodes?show=__proto__,nobody&channel=x')).views, {});
  });

  await t.test('the pickers list the data folder, and follow no link out of it', async (t) => {
    assert.deepEqual((await look('choices/model')).choices, []);
    const outside = temporaryFolder(t);
    fs.writeFileSync(path.join(outside, 'private.csv'), '');
    for (const name of ['a/10.csv', 'a/2.MAT', 'models/m.safetensors', 'state/s.safetensors', 'g.json']) {
      fs.mkdirSync(path.dirname(path.join(red.folder, name)), { recursive: true });
      fs.writeFileSync(path.join(red.folder, name), '');
    }
    fs.symlinkSync(outside, path.join(red.folder, 'link'));
    const listed = async (kind) => (await look(`choices/${kind}`)).choices.map(({ value }) => value);
    assert.deepEqual(await listed('recording'), ['a', 'a/2.MAT', 'a/10.csv']);
    assert.deepEqual(await listed('model'), ['models/m.safetensors']);
    assert.deepEqual(await listed('graph'), ['g.json']);
    assert.match((await look('choices/other')).message, /no such list/);
  });
});

test('a report outside the data folder is not served', async (t) => {
  const folder = temporaryFolder(t);
  fs.writeFileSync(path.join(folder, 'outside.html'), '');
  runningNodes.set('trainer', { view: () => ({ report: '../outside.html' }) });
  await assert.rejects(reportOf('trainer', new DataFolder(path.join(folder, 'data'))), /outside the data folder/);
});
