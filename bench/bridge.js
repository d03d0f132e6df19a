// The highest sample rate at which the bridge's sketch loses nothing, on emulated boards. Usage: node bench/bridge.js
// It counts emulated time, so the result does not depend on this machine.
const { findFrame } = require('../dist/src/devices/framing/bridge-frames');
const { Board } = require('../test/firmware/board');

const RUN_MS = 3000;
const STEP_MS = 100;
const CHIPS = {
  ads1198: { chipBytes: 17, ratesHz: [8000, 4000, 2000, 1000, 500, 250, 125] },
  ads1299: { chipBytes: 25, ratesHz: [8000, 4000, 2000, 1000, 500, 250] },
};

function keepsUp(wiring, rateHz) {
  const board = new Board(wiring);
  board.advance(400);
  board.write(`start ${wiring.chip.slice(3)} ${wiring.chips} ${rateHz} 6 1\n`);
  let bytes = Buffer.alloc(0);
  for (let due = 0; due < (rateHz * RUN_MS) / 1000; ) {
    const { end, sample, text } = findFrame(bytes, 0, 2 + wiring.chips * CHIPS[wiring.chip].chipBytes);
    bytes = bytes.subarray(end);
    if (text?.startsWith('fault') || (sample && sample.readUInt16LE() !== due++)) return false;
    if (!sample && !text) bytes = Buffer.concat([bytes, board.advance(STEP_MS)]);
  }
  return true;
}

const wirings = [...[1, 2, 4, 8].map((chips) => ['uno', chips]), ['mega', 1], ['mega', 16]];
console.table(
  wirings.map(([board, chips]) => {
    const highestHz = (chip) => CHIPS[chip].ratesHz.find((rateHz) => keepsUp({ board, chip, chips }, rateHz)) ?? 'none';
    return { board, chips, '16 bits': highestHz('ads1198'), '24 bits': highestHz('ads1299') };
  }),
);
