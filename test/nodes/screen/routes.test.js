const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { admin, adminAuth, tokenFor, viewer } = require('../../support/accounts');
const { startNodeRed } = require('../../support/node-red');
const { until } = require('../../support/until');

const TAB = { id: 'tab', type: 'tab' };
const JPEG = 'data:image/jpeg;base64,/9j/4AAQ';

test("the screen's routes", async (t) => {
  const flow = [TAB, { id: 'screen', z: 'tab', type: 'emg-screen', wires: [] }];
  const red = await startNodeRed(t, { flow, settings: { adminAuth } });
  const [token, reading] = [await tokenFor(red, admin), await tokenFor(red, viewer)];
  const ask = (route, options) => red.request(`myograph/screen/wearer/${route}`, options);
  const picture = async (gesture) => (await ask(`picture?${new URLSearchParams({ gesture })}`, { token })).json();
  const save = (gesture, url) => ask('picture', { body: { gesture, url }, token });

  await t.test('give only the empty page without a token, and nothing to act on to a reader', async () => {
    assert.match((await ask('')).headers.get('Content-Security-Policy'), /default-src 'self'/);
    assert.equal((await ask('picture?gesture=fist')).status, 401);
    for (const route of ['state', 'picture']) {
      for (const weak of [undefined, reading]) assert.equal((await ask(route, { body: {}, token: weak })).status, 401);
    }
  });

  await t.test("keep a gesture's name out of the path, and take only pictures", async () => {
    assert.equal((await save('../<b>', JPEG)).status, 200);
    assert.deepEqual(fs.readdirSync(path.join(red.folder, 'pictures')), ['%2e%2e%2f%3cb%3e.jpg']);
    for (const url of ['data:text/html;base64,AAAA', undefined]) assert.equal((await save('../<b>', url)).status, 400);
    assert.equal((await picture('../<b>')).url, JPEG);
  });

  await t.test("put a person's picture before everyone's", async () => {
    fs.writeFileSync(path.join(red.folder, 'pictures/Fist.PNG'), 'all');
    const { id } = await (await red.request('myograph/people', { body: { name: 'P01' }, token })).json();
    await red.request('myograph/people/chosen', { body: { id }, token });
    await save('fist', JPEG);
    assert.deepEqual(await picture('fist'), { url: JPEG, removable: true });
    await save('fist', null);
    assert.deepEqual(await picture('fist'), { url: 'data:image/png;base64,YWxs', removable: false });
  });

  await t.test('go with the node', async () => {
    await red.deploy([TAB], token);
    await until(async () => (await ask('')).status === 404);
    assert.equal((await ask('page.js')).status, 404);
    assert.equal((await ask('state', { body: {}, token })).status, 400);
  });
});
