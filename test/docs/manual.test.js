const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const root = path.join(__dirname, '../..');
const pages = ['.', 'docs'].flatMap((folder) =>
  fs
    .readdirSync(path.join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.join(root, folder, name)),
);

const proseOf = (page) => fs.readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');
const foundIn = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  foundIn(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  const links = foundIn(proseOf(page), /(?:\]\(|src=")([^)"\s]+)/g).filter((link) => !/^https?:/.test(link));
  return links.map((link) => {
    const [file, anchor] = link.split('#');
    return { link, target: file ? path.join(path.dirname(page), file) : page, anchor };
  });
}

const onEachPage = (faultsOf) =>
  pages.flatMap((page) => faultsOf(page).map((fault) => `${path.relative(root, page)}: ${fault}`));

test('every link and picture in the manual leads to a file, and to a heading that is there', () => {
  const isDead = ({ target, anchor }) => !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  const deadLinksOf = (page) => linksOf(page).flatMap((link) => (isDead(link) ? link.link : []));
  assert.deepEqual(onEachPage(deadLinksOf), []);
});

test('the README links to every page', () => {
  const linked = linksOf(path.join(root, 'README.md')).map(({ target }) => target);
  const unlinked = pages.filter((page) => path.basename(page) !== 'README.md' && !linked.includes(page));
  assert.deepEqual(unlinked, []);
});

test('every source file and script that the manual names exists', () => {
  const named = /(?<![\w/.-])((?:src|nodes|scripts|bench|test|firmware)\/[\w/.-]+\.(?:ts|js|sh|py|ino|h))\b/g;
  // The reader of CONTRIBUTING.md writes this one.
  const isMissing = (file) => !fs.existsSync(path.join(root, file)) && !file.endsWith('/teager.ts');
  const missingFilesOf = (page) => foundIn(fs.readFileSync(page, 'utf8'), named).filter(isMissing);
  assert.deepEqual(onEachPage(missingFilesOf), []);
});

test('the architecture page lists the layers in the order that is checked', () => {
  const checked = foundIn(fs.readFileSync(path.join(root, 'scripts/check-layers.js'), 'utf8'), /^ {2}'src\/(\w+)',/gm);
  assert.deepEqual(foundIn(proseOf(path.join(root, 'docs/architecture.md')), /^\| `(\w+)` \|/gm), checked);
});
