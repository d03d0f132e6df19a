const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { reportEvaluations } = require('../../dist/src/report/evaluations');
const { reportInBackground } = require('../../dist/src/report/in-background');
const { html } = require('../../dist/src/report/markup');
const { renderReport, writeReport } = require('../../dist/src/report/report');
const { compare } = require('../../dist/src/evaluation/statistics');
const { evaluationOf, foldOf } = require('../support/evaluations');
const { temporaryFolder } = require('../support/files');

const IMAGE = '"><img src=x onerror=alert(1)>';
const gestures = [IMAGE, '=1+1', '__proto__'];
const history = [1, 2, 3].map((epoch) => ({ epoch, loss: 1 / epoch, accuracy: 0.3 * epoch, validationLoss: NaN }));

function fullContent() {
  const foldsOf = (predictions) =>
    predictions.map((predicted, subject) =>
      foldOf(gestures, [0, 1, 2, 2], predicted, { subject: `${IMAGE}${subject}`, name: IMAGE, history }),
    );
  const evaluations = [
    evaluationOf(
      IMAGE,
      foldsOf([
        [0, 1, 2, 2],
        [0, 1, 2, 0],
        [0, 1, 2, 2],
      ]),
      [IMAGE],
    ),
    evaluationOf(
      'lda',
      foldsOf([
        [0, 1, 1, 2],
        [0, 0, 0, 0],
        [0, 1, 2, 2],
      ]),
    ),
  ];
  const insights = {
    model: IMAGE,
    subjects: [IMAGE],
    embedding: gestures.map((gesture, x) => ({ gesture, x, y: 0 })),
    relevance: gestures.map((gesture) => ({ gesture, windows: 2, channels: [0.5, -0.25], change: 0.25 })),
    exact: true,
  };
  const sections = [{ title: IMAGE, body: [IMAGE, html`<b>extra</b>`], tables: { extra: [{ edge: 1 }] } }];
  return { title: IMAGE, evaluations, comparison: compare(evaluations), insights, sections };
}

test('an evaluation that release 0.1.0 returned still makes a report', async (t) => {
  const evaluations = fullContent().evaluations.map(({ gestureErrors: _, ...released }) => released);
  const [page] = await reportEvaluations(path.join(temporaryFolder(t), 'run.html'), evaluations);
  assert.match(fs.readFileSync(page, 'utf8'), /Confusion matrix/);
});

test('the page has every part, loads nothing and keeps names as text', () => {
  const page = renderReport(fullContent());
  for (const part of [
    'Confusion matrix',
    'Learning curve',
    'F(1, 2) = 3.00',
    't-SNE',
    'Shapley',
    '<b>extra</b>',
    '91.7',
  ]) {
    assert.ok(page.includes(part), part);
  }
  assert.ok(page.includes('&#60;img src=x'));
  assert.doesNotMatch(page, /<img|<script|<link|https?:|NaN|undefined|Infinity/);
});

test('one faultless fold of one epoch still draws', () => {
  const evaluations = [evaluationOf('lda', [foldOf(['a', 'b'], [0, 1], [0, 1], { history: history.slice(0, 1) })])];
  const page = renderReport({ title: 'x', evaluations, comparison: compare(evaluations) });
  assert.match(page, /too little for a test/);
  assert.doesNotMatch(page, /NaN|undefined|Infinity|null/);
});

test('figures are written beside the page, with formulas as text', async (t) => {
  const folder = temporaryFolder(t);
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  const content = fullContent();
  const written = await writeReport(path.join(folder, 'run.html'), content);
  assert.deepEqual(written.map((file) => path.basename(file)).sort(), fs.readdirSync(folder).sort());
  assert.deepEqual(JSON.parse(read('run.figures.json')).evaluations[1].confusion, content.evaluations[1].confusion);
  assert.match(read('run.confusion.csv'), /^lda,__proto__,"?'=1\+1"?,1$/m);
  assert.match(read('run.relevance.csv'), /,1,-0.25$/m);
  assert.equal(read('run.extra.csv'), 'edge\n1\n');

  await writeReport(path.join(folder, 'run.html'), { title: 'again', evaluations: content.evaluations });
  assert.ok(!fs.existsSync(path.join(folder, 'run.relevance.csv')));
});

test('a folder that cannot be written is refused in one line', async (t) => {
  const file = path.join(temporaryFolder(t), 'file');
  fs.writeFileSync(file, '');
  await assert.rejects(writeReport(path.join(file, 'run.html'), fullContent()), { code: 'BAD_FILE' });
});

test('a report from the background is the same page, and its faults reach the caller', async (t) => {
  const folder = temporaryFolder(t);
  const evaluation = evaluationOf(IMAGE, [foldOf(gestures, [0, 1, 2], [0, 1, 1], { history })]);
  const [here, there] = ['here.html', 'there.html'].map((name) => path.join(folder, name));
  await reportEvaluations(here, [evaluation]);
  await reportInBackground({ path: there, evaluation });
  assert.equal(fs.readFileSync(there, 'utf8'), fs.readFileSync(here, 'utf8'));
  await assert.rejects(reportInBackground({ path: path.join(here, 'inside.html'), evaluation }), {
    code: 'BAD_FILE',
    message: /Cannot write/,
  });
});

test("every picture is also a plain SVG file, and only an earlier report's are replaced", async (t) => {
  const folder = temporaryFolder(t);
  const [page, foreign] = [path.join(folder, 'run.html'), path.join(folder, 'run.99-mine.svg')];
  fs.writeFileSync(foreign, '<svg></svg>');
  const content = { ...fullContent(), sections: [] };
  const pictures = (await writeReport(page, content)).filter((file) => file.endsWith('.svg'));
  assert.equal(pictures.length, fs.readFileSync(page, 'utf8').match(/<svg/g).length);
  const sourceOf = (words) =>
    fs.readFileSync(
      pictures.find((file) => file.includes(words)),
      'utf8',
    );
  for (const file of pictures)
    assert.doesNotMatch(fs.readFileSync(file, 'utf8'), /var\(|hsl\(|<img|undefined|NaN/, file);
  assert.match(sourceOf('lda-each-gesture-s-error'), /__proto__: mean 50.0 %, SD 50.0/);
  assert.deepEqual(
    sourceOf('shapley')
      .match(/channel \d/g)
      .slice(0, 2),
    ['channel 1', 'channel 2'],
  );

  const again = await writeReport(page, { title: 'again', evaluations: content.evaluations.slice(1) });
  assert.deepEqual(fs.readdirSync(folder).sort(), [...again, foreign].map((file) => path.basename(file)).sort());
});
