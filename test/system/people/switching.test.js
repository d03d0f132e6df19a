const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { until } = require('../../support/until');
const { Rig } = require('../calibration/rig');

const SWAPPED = { fist: 'open', open: 'fist', rest: 'rest' };
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, '/'));

test('two people share one flow', async (t) => {
  const rig = await Rig.start(t);
  rig.example.add({ id: 'recorder', type: 'emg-recorder', wires: [[], []] });
  rig.example.all('emg-cue')[0].wires[0].push('recorder');
  await rig.deploy('full');

  const call = async (route, body) => (await rig.nodeRed.request(`myograph/${route}`, { body })).json();
  const choose = (person) => call('people/chosen', { id: person?.id ?? null });
  const whose = async () => (await call('nodes?whose=calibrate-classifier')).wearer;
  /** What the device is told for the muscle of the first person's fist. */
  const commandForFist = () =>
    until(async () => {
      await rig.make('rest', 400);
      rig.seen.decisions.length = 0;
      await rig.make('fist', 500);
      return rig.commanded(false).findLast((gesture) => gesture !== 'rest');
    }, 'a command');
  const first = await call('people', { name: '../<b>P01' });
  const second = await call('people', { name: '=P02' });
  const folderOf = ({ id }) => path.join(rig.folder, 'people', id);

  await t.test('each calibrates a model of their own, and nothing of theirs lies elsewhere', async () => {
    await choose(first);
    await rig.calibrate();
    assert.equal((await rig.ask('train')).kind, 'trained');
    assert.equal(await commandForFist(), 'fist');

    await choose(second);
    assert.equal((await whose()).model.exists, false);
    assert.deepEqual((await rig.view('trainer')).collected, []);
    assert.equal((await rig.view('cue')).state, 'idle');
    rig.seen.decisions.length = 0;
    await rig.make('fist', 500);
    assert.deepEqual(rig.commanded(false), []);

    await rig.calibrate({ made: ({ gesture }) => SWAPPED[gesture] });
    const trained = await rig.ask('train');
    assert.deepEqual([trained.version, trained.replaced], [1, undefined]);
    assert.equal(await commandForFist(), 'open');
    assert.deepEqual((await whose()).model.subjects, ['=P02']);

    const recordings = path.join(folderOf(second), 'recordings');
    const recorded = filesIn(recordings).map((name) => fs.readFileSync(path.join(recordings, name), 'utf8'));
    assert.match(recorded.join(), /,"?'=P02/, 'a spreadsheet must not run the name');
    assert.doesNotMatch(recorded.join(), /P01/);

    const common = filesIn(rig.folder).filter((name) => !name.startsWith('people/'));
    assert.deepEqual(common.sort(), ['state/calibrate-trainer.trainer.json', 'state/chosen-person.json']);
    for (const person of [first, second]) {
      const own = filesIn(folderOf(person)).join('\n');
      for (const kind of [/^recordings\/.*csv$/m, /^reports\/.*html$/m, /^state\/calibrations\/.*take$/m]) {
        assert.match(own, kind);
      }
    }
  });

  await t.test('a switch in the middle of a gesture passes through the safe state', async () => {
    assert.equal(await commandForFist(), 'open');
    await choose(first);
    await rig.waitFor(({ decisions }) => decisions.some(({ safe, reason }) => safe && reason === 'switching'));
    assert.equal(await commandForFist(), 'fist');
  });

  await t.test('the person cannot change during a calibration', async () => {
    await rig.send('cue', 'start');
    assert.match((await choose(second)).message, /calibration is under way/);
    await rig.send('cue', 'stop');
    assert.equal((await whose()).person.id, first.id);
  });

  await t.test('the choice outlasts deploys and a restart', async () => {
    await choose(second);
    for (const upset of [() => rig.redeploy('emg-model'), () => rig.deploy('full'), () => rig.restart()]) {
      await upset();
      assert.equal((await whose()).person.name, '=P02');
      assert.equal(await commandForFist(), 'open');
    }
  });

  await t.test('a deleted person leaves nothing, and comes back whole from their export', async () => {
    const url = `${rig.nodeRed.url}myograph/`;
    const archive = await (await fetch(`${url}download?person=${second.id}`)).arrayBuffer();
    const remove = () => fetch(`${url}people/${second.id}`, { method: 'DELETE' });
    assert.match((await (await remove()).json()).message, /Choose someone else/);
    await choose(first);
    assert.equal((await remove()).status, 200);
    await rig.deploy('full');
    const traces = filesIn(rig.folder).filter(
      (name) => name.includes(second.id) || fs.readFileSync(path.join(rig.folder, name)).includes('=P02'),
    );
    assert.deepEqual(traces, []);

    const headers = { 'Content-Type': 'application/octet-stream' };
    await fetch(`${url}uploads?name=a.zip`, { method: 'POST', headers, body: archive });
    // On another gateway, the trainer had another id.
    const trainers = path.join(folderOf(second), 'models/calibrate.safetensors.record/trainers');
    fs.renameSync(path.join(trainers, 'calibrate-trainer'), path.join(trainers, 'elsewhere'));
    await choose(second);
    assert.equal(await commandForFist(), 'open');
    assert.equal((await rig.ask('train')).kind, 'trained');
  });

  await t.test('with nobody chosen, the flow uses the file in its dialog', async () => {
    await choose();
    assert.equal((await whose()).model.exists, false);
    assert.ok((await rig.ask('restore')).error.includes(rig.modelPath));
  });
});
