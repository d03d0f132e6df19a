const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { replacementWarning } = require('../../dist/src/calibration/version');
const { People } = require('../../dist/src/people/people');
const { temporaryFolder } = require('../support/files');

const peopleIn = (root) => new People(new DataFolder(root));

test('a name is kept as text, and never reaches a path', async (t) => {
  const root = temporaryFolder(t);
  const people = peopleIn(root);
  const pieces = fc.constantFrom('../', '/', '\\', '<b>', '=1+1', '"', '__proto__', 'ü', '手', 'C:', '.');
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { minLength: 1, maxLength: 6 }), async (parts) => {
      const { id } = await people.add(parts.join(''));
      assert.equal((await peopleIn(root).find(id)).name, parts.join(''));
      const names = fs.readdirSync(root, { recursive: true }).map((name) => name.replaceAll(path.sep, '/'));
      assert.deepEqual(names.sort(), ['people', `people/${id}`, `people/${id}/person.json`]);
      await people.remove(id);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a name that is empty, too long, unprintable or taken is refused', async (t) => {
  const people = peopleIn(temporaryFolder(t));
  for (const name of [' ', 'x'.repeat(61), 'a\nb', 'P\u200b01', 7])
    await assert.rejects(people.add(name), /needs a name/);
  const [first, second] = await Promise.allSettled([people.add('P01'), people.add(' p01 ')]);
  assert.equal(first.value.name, 'P01');
  assert.match(second.reason.message, /already a person/);
  for (const id of ['..', '', undefined]) await assert.rejects(people.remove(id), /no such person/);
});

test('no two people get the same model file, wherever the flow puts it', async (t) => {
  const root = temporaryFolder(t);
  const people = peopleIn(root);
  const both = [await people.add('a'), await people.add('b')];
  const named = ['models/m', '../one/m', '../two/m', `people/${both[0].id}/models/n`].map((name) =>
    path.resolve(root, name),
  );
  for (const person of both) {
    const own = named.map((file) => people.modelPathFor(file, person));
    assert.equal(new Set(own).size, named.length);
    for (const file of own) assert.ok(file.startsWith(people.folderOf(person).root + path.sep), file);
  }
  for (const file of named) assert.equal(people.modelPathFor(file, undefined), file);
});

test('work that begins during a switch calls it off, on the disk too', async (t) => {
  const root = temporaryFolder(t);
  const people = peopleIn(root);
  const [first, second] = [await people.add('a'), await people.add('b')];
  await people.choose(first.id);
  const objections = [undefined, 'A test has begun.'];
  people.follow({ objection: () => objections.shift() });
  await assert.rejects(people.choose(second.id), /A test has begun/);
  assert.deepEqual([people.current, peopleIn(root).current], [first, first]);
});

test('damaged files cost only themselves, and never bring in the common model', async (t) => {
  const root = temporaryFolder(t);
  const people = peopleIn(root);
  const person = await people.choose((await people.add('a')).id);
  for (const date of ['2025-03-02T10:00:00Z', '2025-03-01T10:00:00Z']) {
    await people.addResult(person, { test: 'motion', date, figures: { completionRate: 0, completionTimeS: null } });
  }
  for (const name of ['results/x.result.json', 'person.json', '../../state/chosen-person.json']) {
    fs.writeFileSync(people.folder.resolve(name), '{');
  }
  const restarted = peopleIn(root);
  const { results, problems } = await restarted.record(person.id);
  assert.deepEqual(
    results.map(({ date }) => date.slice(0, 10)),
    ['2025-03-01', '2025-03-02'],
  );
  assert.equal(problems.length, 1);
  assert.notEqual(restarted.folder.root, root);
  await restarted.choose(null);
  assert.equal(restarted.folder.root, root);
});

test('a renamed person keeps their folder, and the nodes hear of it if they are chosen', async (t) => {
  const root = temporaryFolder(t);
  const people = peopleIn(root);
  const [{ id }] = [await people.add('P1O'), await people.add('P02')];
  await people.choose(id);
  const heard = [];
  let objection = 'A test is under way.';
  people.follow({ objection: () => objection, switched: () => void heard.push(people.current.name) });
  await assert.rejects(people.rename(id, 'P10'), /A test is under way/);
  objection = undefined;
  await assert.rejects(people.rename(id, 'p02'), /already a person/);
  const person = await people.rename(id, 'P10');
  assert.deepEqual([person.id, person.formerNames, heard], [id, ['P1O'], ['P10']]);
  assert.deepEqual([peopleIn(root).current, await peopleIn(root).find(id)], [person, person]);
  const versions = [{ number: 1, people: ['P1O'] }, { people: ['P10'] }];
  assert.match(replacementWarning(...versions), /replaced that of subject P1O/);
  assert.equal(replacementWarning(...versions, person.formerNames), undefined);
});
