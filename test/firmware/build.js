// Builds firmware/bridge with Debian's gcc-avr, avr-libc and arduino-core-avr, as the Arduino IDE would.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ARDUINO = '/usr/share/arduino/hardware/arduino/avr';
const SKETCH = path.join(__dirname, '../../firmware/bridge/bridge.ino');
const CORE_FILES = ['main.cpp', 'HardwareSerial.cpp', 'HardwareSerial0.cpp', 'Print.cpp', 'abi.cpp'];
const CORE_C_FILES = ['wiring.c', 'wiring_digital.c', 'WInterrupts.c', 'hooks.c'];
const TARGETS = { uno: ['atmega328p', 'standard'], mega: ['atmega2560', 'mega'] };

const present = !spawnSync('avr-gcc', ['--version']).error && fs.existsSync(ARDUINO);
const needsAvrGcc = { skip: !present && 'gcc-avr, avr-libc and arduino-core-avr are not installed' };

const built = new Map();

function build(board) {
  const [mcu, variant] = TARGETS[board];
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const run = (tool, ...args) => execFileSync(tool, args, { cwd: folder, encoding: 'utf8' });
  const [core, spi] = [`${ARDUINO}/cores/arduino`, `${ARDUINO}/libraries/SPI/src`];
  const common = [`-mmcu=${mcu}`, '-Os', '-flto', '-ffunction-sections', '-fdata-sections'];
  const compile = [...common, '-c', '-DF_CPU=16000000L', '-DARDUINO=10819', '-DARDUINO_ARCH_AVR'];
  // Debian's core does not compile without this.
  compile.push('-DDECIMAL_DIG=__DECIMAL_DIG__');
  compile.push(...[core, spi, `${ARDUINO}/variants/${variant}`].flatMap((place) => ['-I', place]));
  const cpp = [...compile, '-std=gnu++11', '-fno-exceptions', '-fno-threadsafe-statics'];
  try {
    run('avr-gcc', ...compile, '-w', ...CORE_C_FILES.map((name) => `${core}/${name}`));
    run('avr-g++', ...cpp, '-w', `${spi}/SPI.cpp`, ...CORE_FILES.map((name) => `${core}/${name}`));
    run('avr-g++', ...cpp, '-Wall', '-Wextra', '-Werror', '-x', 'c++', SKETCH);
    run('avr-gcc', ...common, '-Wl,--gc-sections', '-o', 'bridge.elf', ...fs.readdirSync(folder));
    run('avr-objcopy', '-O', 'binary', '-R', '.eeprom', 'bridge.elf', 'bridge.bin');
    const [, data, bss] = run('avr-size', 'bridge.elf').split('\n')[1].trim().split(/\s+/).map(Number);
    return { program: fs.readFileSync(path.join(folder, 'bridge.bin')), staticBytes: data + bss };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** `board` is 'uno' or 'mega'. */
function buildSketch(board) {
  if (!built.has(board)) built.set(board, build(board));
  return built.get(board);
}

module.exports = { needsAvrGcc, buildSketch };
