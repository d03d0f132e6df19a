// Starts Node-RED on loopback with this package and a demo flow. Its files live in .demo/.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const example = process.argv[2] ?? 'connectivity';
const port = Number(process.env.PORT ?? 1880);
const userDir = path.join(root, '.demo');
const source = path.join(root, 'examples', `${example}.json`);
const flowFile = path.join(userDir, path.basename(source));

if (!fs.existsSync(source)) {
  console.error(`There is no example "${example}". See the examples folder.`);
  process.exit(1);
}

const installed = path.join(userDir, 'node_modules/@myograph/node-red');
fs.mkdirSync(path.dirname(installed), { recursive: true });
fs.rmSync(installed, { force: true });
fs.symlinkSync(root, installed, 'junction');
// A flow that the user has changed and deployed stays theirs.
if (!fs.existsSync(flowFile)) fs.copyFileSync(source, flowFile);

const settings = {
  uiHost: '127.0.0.1',
  uiPort: port,
  flowFile,
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false },
};
const settingsFile = path.join(userDir, 'settings.js');
fs.writeFileSync(settingsFile, `module.exports = ${JSON.stringify(settings, null, 2)};\n`);

const nodeRed = spawn(process.execPath, [require.resolve('node-red/red.js'), '-u', userDir, '-s', settingsFile], {
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => nodeRed.kill(signal));
nodeRed.on('exit', (code) => process.exit(code ?? 0));
