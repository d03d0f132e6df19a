#!/usr/bin/env bash
# Installs the packed package and runs its command line on an emulated arm64. It shows that it works, not how fast.
# Needs Debian's qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross, and `npm run build`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

tar -xzf "$(npm pack --silent "node-linux-arm64@${1:-20}")"
echo '{}' >package.json
npm install --silent --omit=dev --cpu=arm64 --ignore-scripts "./$(npm pack --silent --ignore-scripts "$root")"
arm_node() { qemu-aarch64 -L /usr/aarch64-linux-gnu package/bin/node "$@"; }
myograph() { arm_node node_modules/.bin/myograph "$@"; }

arm_node -p '`Node.js ${process.version} on ${process.arch}; serialport loads: ${Boolean(require("serialport").SerialPort)}`'
myograph simulate --out signal.bdf --rows 1 --gestures fist,open --repetitions 3
myograph evaluate connectivity signal.bdf --split repetitions:3
small=(--set trainer.epochs=6 --set trainer.width=16 --set trainer.depth=2 --set trainer.learningRate=0.01 --set trainer.schedule=one-cycle)
myograph train emg-gnn signal.bdf --out model.safetensors "${small[@]}"
myograph predict model.safetensors signal.bdf
echo "The same model on $(node -p process.arch):"
node node_modules/.bin/myograph predict model.safetensors signal.bdf
