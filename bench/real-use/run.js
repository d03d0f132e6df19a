// The figures of docs/adapting.md, guards.md and replay.md. Each other file here exports rows by name.
// Usage: node bench/real-use/run.js [ROW...] [NODE.OPTION=VALUE...]
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const files = fs.readdirSync(__dirname).filter((name) => !['run.js', 'steps.js'].includes(name));
const rows = Object.assign({}, ...files.map((name) => require(`./${name}`)));

async function main() {
  const asked = process.argv.slice(2).filter((word) => !word.includes('='));
  const names = asked.length > 0 ? asked : Object.keys(rows);
  const unknown = names.find((name) => !Object.hasOwn(rows, name));
  if (unknown) throw new Error(`There is no row ${unknown}. Choose from ${Object.keys(rows).join(', ')}.`);
  for (const name of names) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
    try {
      console.log(name, JSON.stringify(await rows[name]((file) => path.join(folder, file))));
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  }
}

main();
