const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { Readable } = require('node:stream');
const { buffer } = require('node:stream/consumers');
const { test } = require('node:test');
const { ZipFile } = require('yazl');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { ModelRecord } = require('../../dist/src/calibration/model-record');
const { People } = require('../../dist/src/people/people');
const { exportPerson } = require('../../dist/src/transfer/person-archive');
const { storedFile, storedFilesIn } = require('../../dist/src/transfer/stored-files');
const { Uploads } = require('../../dist/src/transfer/uploads');
const { temporaryFolder } = require('../support/files');

const released = (name) => fs.readFileSync(path.join(__dirname, '../fixtures/released/0.1.0', name));

/** The content of each file, by name. */
function contentsOf(root) {
  const files = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(path.join(root, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(root, name))]),
  );
}

function gateway(t, limitMb = 5) {
  const root = temporaryFolder(t);
  const people = new People(new DataFolder(root));
  const uploads = new Uploads(people, limitMb);
  const send = (name, bytes, target) => uploads.take(Readable.from([Buffer.from(bytes)]), name, target);
  return { root, people, uploads, send };
}

test('a recording replaces another only after its check and a yes', async (t) => {
  const { root, uploads, send } = gateway(t);
  const first = await send('a.csv', released('recording.csv'));
  assert.deepEqual([first.name, first.id], ['recordings/a.csv', undefined]);
  const before = contentsOf(root);
  const other = '1,2\n3,4\n5,7\n';

  await assert.rejects(send('a.csv', Buffer.alloc(500)), /^MyographError: a\.csv: It is in no format/);
  await uploads.discard((await send('a.csv', other)).id);
  assert.deepEqual(contentsOf(root), before);

  const [outdated, wanted] = [await send('a.csv', '9,8\n7,6\n'), await send('a.csv', other)];
  assert.match(wanted.question, /Replace it/);
  assert.match(wanted.warnings.at(-1), /may be cut short/);
  await uploads.confirm(wanted.id);
  await assert.rejects(uploads.confirm(outdated.id), /has changed since the check/);
  await assert.rejects(uploads.confirm(wanted.id), /no longer waiting/);
  assert.deepEqual(contentsOf(root), { 'recordings/a.csv': Buffer.from(other) });
});

test('a recording that needs a setting is taken with a warning, but replaces nothing', async (t) => {
  const { send } = gateway(t);
  const withGap = `a,b\n${'1,2\n3,5\n'.repeat(50)}NaN,4\n1,2\n`;
  assert.match((await send('gap.csv', withGap)).warnings[0], /option missing/);
  await assert.rejects(send('gap.csv', withGap), /option missing/);
});

test('a WFDB header is checked with the signal file that came before it', async (t) => {
  const { send } = gateway(t);
  const header = 'r 1 1000 100\nr.dat 16 200/mV\n';
  await assert.rejects(send('r.hea', header), /r\.dat/);
  await send('r.dat', Buffer.alloc(200, 1));
  assert.match((await send('r.hea', header)).holds, /1 channel, 0.1 s at 1000 Hz/);
});

test('an upload that is misnamed, damaged, too large or cut off leaves nothing', async (t) => {
  const { root, uploads, send } = gateway(t, 1);
  for (const name of ['../a.csv', 'b\\a.csv', '.a.csv', 'nul.csv', '']) await assert.rejects(send(name, '1'), /Rename/);
  await assert.rejects(send('settings.js', '1'), /no recording, model, report/);
  await assert.rejects(send('a.csv', ''), /is empty/);
  await assert.rejects(send('a.html', '<script></script>'), /not a whole Myograph report/);
  await assert.rejects(send('a.zip', 'text'), /not an exported person/);
  await assert.rejects(send('a.safetensors', released('lda.safetensors').subarray(0, -4)), { code: 'BAD_MODEL' });
  await assert.rejects(send('a.csv', Buffer.alloc(1e6 + 1)), /limit of 1 MB/);
  async function* cutOff() {
    yield released('recording.csv');
    throw new Error('aborted');
  }
  await assert.rejects(uploads.take(cutOff(), 'a.csv'), /aborted/);
  assert.deepEqual(contentsOf(root), {});
});

test('the model that an upload replaces stays as a version', async (t) => {
  const { root, uploads, send } = gateway(t);
  const destination = path.join(root, 'models/in-use.safetensors');
  await send('a.safetensors', released('lda.safetensors'), { destination });
  await uploads.confirm((await send('b.safetensors', released('svm.safetensors'), { destination })).id);
  assert.deepEqual(fs.readFileSync(destination), released('svm.safetensors'));
  await new ModelRecord(destination).restore();
  assert.deepEqual(fs.readFileSync(destination), released('lda.safetensors'));
});

test('only what is listed can be downloaded', async (t) => {
  const { root, people, send } = gateway(t);
  const owner = await people.add('a');
  await send('own.safetensors', released('lda.safetensors'), { owner });
  await send('a.safetensors', released('lda.safetensors'));
  const outside = path.join(temporaryFolder(t), 'b.csv');
  for (const file of [outside, path.join(root, 'flows_cred.json'), path.join(root, 'page.html')])
    fs.writeFileSync(file, '1');
  fs.symlinkSync(outside, path.join(root, 'link.csv'));
  const listed = (await storedFilesIn(people.common)).files.map(({ name }) => name);
  assert.deepEqual(listed, ['models/a.safetensors']);
  assert.equal((await storedFile(people.common, listed[0])).bytes, released('lda.safetensors').length);
  for (const name of [...Object.keys(contentsOf(root)), outside, 'models', ['a']]) {
    if (name !== listed[0]) await assert.rejects(storedFile(people.common, name), { code: 'BAD_INPUT' }, name);
  }
  await assert.rejects(storedFile(people.folderOf(owner), '../../models/a.safetensors'), /outside/);
});

test('a person moves to another gateway', async (t) => {
  const [here, there] = [gateway(t), gateway(t)];
  const person = await here.people.add('../P01');
  const result = { test: 'motion', date: '2025-03-01T10:00:00Z', figures: { completionRate: 1 } };
  await here.send('m.safetensors', released('lda.safetensors'), { owner: person });
  await here.people.addResult(person, result);
  const folder = here.people.folderOf(person).root;
  const archive = await buffer(await exportPerson(person, folder));

  await t.test('a damaged archive, or one that leads out of its folder, is refused whole', async () => {
    const flipped = Buffer.from(archive);
    flipped[archive.indexOf('myograph-model')] ^= 1;
    await assert.rejects(there.send('a.zip', flipped), /checksum/);
    await assert.rejects(there.send('a.zip', archive.subarray(0, -30)), /cut short/);
    const zip = new ZipFile();
    zip.addFile(path.join(folder, 'person.json'), 'person.json');
    zip.addBuffer(Buffer.from('1'), 'xx/xx/xx/a.csv');
    zip.end();
    const leadingOut = (await buffer(zip.outputStream)).toString('latin1').replaceAll('xx/', '../');
    await assert.rejects(there.send('a.zip', Buffer.from(leadingOut, 'latin1')), /invalid relative path/);
    assert.deepEqual(contentsOf(there.root), {});
  });

  await t.test('they arrive byte for byte', async () => {
    await there.send('a.zip', archive);
    assert.deepEqual(contentsOf(there.root), contentsOf(here.root));
  });

  await t.test('a second import asks, and never replaces the wearer or newer results unseen', async () => {
    const { id, question } = await there.send('a.zip', archive);
    assert.match(question, /already has "..\/P01", with 1 model version and 1 test result/);
    await there.people.addResult(person, result);
    await assert.rejects(there.uploads.confirm(id), /has changed/);
    await there.people.choose(person.id);
    await assert.rejects(there.send('a.zip', archive), /wearing the electrodes/);
    await there.people.choose(null);
    await there.uploads.confirm((await there.send('a.zip', archive)).id);
    assert.deepEqual(contentsOf(there.root), contentsOf(here.root));
  });

  await t.test('a namesake is not replaced', async () => {
    await there.people.remove(person.id);
    await there.people.add('../p01');
    await there.uploads.confirm((await there.send('a.zip', archive)).id);
    assert.deepEqual((await there.people.list()).map(({ name }) => name).sort(), ['../P01 (2)', '../p01']);
    assert.deepEqual((await there.people.find(person.id)).formerNames, ['../P01']);
  });
});
