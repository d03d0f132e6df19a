const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const path = require('node:path');

const commandFile = path.join(__dirname, '../../dist/src/cli/main.js');

/** Runs `myograph`, and resolves with its exit code and output whatever they are. */
function myograph(args, { command = commandFile, ...options } = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [command, ...args], { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

async function myographJson(args, options) {
  const { code, stdout, stderr } = await myograph([...args, '--json'], options);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

/** Asserts a refusal: a non-zero exit and one line, apart from notes, that matches. */
async function assertRefusal(args, pattern, options) {
  const { code, stdout, stderr } = await myograph(args, options);
  const lines = stderr.split('\n').filter((line) => line && !line.startsWith('myograph: note:'));
  assert.notEqual(code, 0);
  assert.equal(stdout, '');
  assert.equal(lines.length, 1, stderr);
  assert.match(lines[0], pattern);
}

module.exports = { commandFile, myograph, myographJson, assertRefusal };
