// The built sketch on an emulated Uno or Mega 2560, wired to chip models as docs/bridge.md says.
const { setImmediate: nextTurn } = require('node:timers/promises');
const avr = require('avr8js');
const { openSerial } = require('../../dist/src/devices/links/serial');
const { buildSketch } = require('./build');
const { CLOCKS_HZ, ChipModel } = require('./chip-model');

const CPU_HZ = 16_000_000;
const CYCLES_PER_MS = CPU_HZ / 1000;
const CYCLES_PER_CLOCK = CPU_HZ / CLOCKS_HZ;
/** SPI mode 1, as avr8js numbers it. */
const MODE_1 = 2;
const UNTOUCHED = 0xcd;

/** `pins` are DRDY, START, RESET and the chip selects, by port and bit. */
const BOARDS = {
  uno: {
    flashBytes: 0x8000,
    ramStart: 0x100,
    ramBytes: 2048,
    pins: 'D2 D3 D4 D5 D6 D7 B0 B1 B2 C0 C1 C2 C3 C4 C5',
    timer: avr.timer0Config,
    usart: avr.usart0Config,
    ports: {},
  },
  mega: {
    flashBytes: 0x40000,
    ramStart: 0x200,
    ramBytes: 8192,
    pins: 'E4 E5 G5 E3 H3 H4 H5 H6 B4 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1',
    timer: { ...avr.timer0Config, ovfInterrupt: 0x2e },
    usart: { ...avr.usart0Config, rxCompleteInterrupt: 0x32, dataRegisterEmptyInterrupt: 0x34 },
    ports: {
      E: { externalInterrupts: [null, null, null, null, { ...avr.INT0, EICR: 0x6a, index: 4, interrupt: 0x0a }] },
    },
  },
};

class Board {
  /** Breaches of the data sheet's rules. */
  complaints = new Set();
  /** What the sketch has written to its port, until someone takes it. */
  sent = [];
  unheard = [];
  conversion = -1;
  drdyWired = true;
  activeAt = 0;

  constructor({ board = 'uno', chip = 'ads1198', chips = 1 } = {}) {
    const { flashBytes, ramStart, ramBytes, pins, timer, usart, ports } = BOARDS[board];
    const flash = new Uint8Array(flashBytes);
    const { program, staticBytes } = buildSketch(board);
    flash.set(program);
    const cpu = new avr.CPU(new Uint16Array(flash.buffer), ramStart - 0x100 + ramBytes);
    this.cpu = cpu;
    this.stack = cpu.data.subarray(ramStart + staticBytes).fill(UNTOUCHED);
    this.timer = new avr.AVRTimer(cpu, timer);
    this.usart = new avr.AVRUSART(cpu, usart, CPU_HZ);
    this.usart.onByteTransmit = (byte) => this.sent.push(this.active(byte));
    // avr8js forgets a received byte when the transmitter's interrupt is switched. An AVR keeps it.
    const writeControl = cpu.writeHooks[usart.UCSRB];
    cpu.writeHooks[usart.UCSRB] = (...values) => {
      const received = cpu.pendingInterrupts[usart.rxCompleteInterrupt];
      writeControl(...values);
      if (received) cpu.setInterruptFlag(this.usart.RXC);
      return true;
    };
    this.spi = new avr.AVRSPI(cpu, avr.spiConfig, CPU_HZ);
    this.spi.onTransfer = (byte) => this.transfer(this.active(byte));
    this.chips = Array.from({ length: chips }, (_, at) => new ChipModel(chip, at, (text) => this.complaints.add(text)));
    this.chips[0].clockedAt = 0;

    const opened = {};
    const [drdy, start, reset, ...selects] = pins.split(' ').map(([letter, bit]) => {
      opened[letter] ??= new avr.AVRIOPort(cpu, { ...avr[`port${letter}Config`], ...ports[letter] });
      return { port: opened[letter], bit: Number(bit) };
    });
    this.setDrdy = (high) => drdy.port.setPin(drdy.bit, high || !this.drdyWired);
    this.setDrdy(true);
    this.watch(start, avr.PinState.High, (high) => this.convert(high));
    this.watch(reset, avr.PinState.Low, (low) => this.holdReset(low));
    for (const model of this.chips) {
      this.watch(selects[model.position], avr.PinState.Low, (low) => model.select(low, this.now));
    }
  }

  /** In clocks of the chips. */
  get now() {
    return this.cpu.cycles / CYCLES_PER_CLOCK;
  }

  active(value) {
    this.activeAt = this.cpu.cycles;
    return value;
  }

  watch({ port, bit }, state, changed) {
    let was = false;
    port.addListener(() => {
      if (was === (port.pinState(bit) === state)) return;
      was = !was;
      changed(this.active(was));
    });
  }

  holdReset(low) {
    if (low) this.resetSince = this.now;
    else {
      if (this.now - this.resetSince < 2) this.complaints.add('RESET must stay low for 2 clocks');
      for (const chip of this.chips) chip.reset(this.now);
      this.shareClock();
    }
  }

  /** The first chip's oscillator drives the others, once it is told to. */
  shareClock() {
    const [first, ...others] = this.chips;
    for (const chip of others) chip.clockedAt = first.sendsClock ? Math.min(chip.clockedAt, this.now) : Infinity;
  }

  transfer(byte) {
    const { spi } = this;
    if (spi.spiMode !== MODE_1 || spi.dataOrder !== 'msbFirst')
      this.complaints.add('SPI must be mode 1, high bit first');
    const selected = this.chips.filter((chip) => chip.selected);
    if (selected.length > 1) this.complaints.add('two chips drive DOUT');
    this.setDrdy(true);
    const end = this.now + spi.transferCycles / CYCLES_PER_CLOCK;
    const answer = selected[0]?.transfer(byte, this.now, end, this.conversion, Boolean(this.run)) ?? 0;
    if (selected[0]?.position === 0) this.shareClock();
    return answer;
  }

  /** The filter settles for four periods. The output changes, and DRDY rises, 4 clocks before DRDY falls. */
  convert(on) {
    const run = on ? { startedAt: this.cpu.cycles } : undefined;
    this.run = run;
    if (!run) return;
    this.conversion = -1;
    for (const chip of this.chips) chip.start(this.now);
    const periodCycles = CPU_HZ / this.chips[0].rateHz;
    const at = (cycles, act) => this.cpu.addClockEvent(() => this.run === run && act(), cycles - this.cpu.cycles);
    const next = () => {
      const due = run.startedAt + (this.conversion + 5) * periodCycles;
      at(due - 4 * CYCLES_PER_CLOCK, () => {
        this.conversion++;
        this.setDrdy(true);
        at(due, () => {
          this.setDrdy(false);
          next();
        });
      });
    };
    next();
  }

  /** How near the stack has come to the variables. */
  leastFreeBytes() {
    return this.stack.findIndex((byte) => byte !== UNTOUCHED);
  }

  /** The program starts again, as after a dip in the supply. */
  restart() {
    this.cpu.pc = 0;
  }

  write(bytes) {
    this.unheard.push(...Buffer.from(bytes));
  }

  /** Runs for this much emulated time, and returns what the sketch has sent. */
  advance(durationMs) {
    const { cpu, unheard } = this;
    for (const end = cpu.cycles + durationMs * CYCLES_PER_MS; cpu.cycles < end; ) {
      if (unheard.length > 0 && this.usart.writeByte(unheard[0])) this.active(unheard.shift());
      for (const pause = cpu.cycles + 400; cpu.cycles < pause; cpu.tick()) avr.avrInstruction(cpu);
      // While the sketch only waits, time jumps by less than a turn of its timer.
      if (!this.run && cpu.cycles - this.activeAt > CYCLES_PER_MS) cpu.cycles += CYCLES_PER_MS / 4;
    }
    return Buffer.from(this.sent.splice(0));
  }

  /** Runs behind a pseudo-terminal until the test ends or the cable is pulled. `damage` may change what it sends. */
  async plugInto(t, port, damage = (bytes) => bytes) {
    const link = await openSerial({ port, baudRate: 1_000_000 });
    t.after(() => link.close());
    link.consume((bytes) => this.write(bytes)).catch(() => undefined);
    const run = async () => {
      for (; !link.fault; await nextTurn()) await link.write(damage(this.advance(5))).catch(() => undefined);
    };
    void run();
  }
}

module.exports = { Board };
