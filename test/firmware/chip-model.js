// An ADS1198, ADS1298 or ADS1299 as its SPI and pins show it. It complains of whatever the data sheet forbids.
// Times are in clocks of the chip, of which a second has 2,048,000.
const CLOCKS_HZ = 2_048_000;
const POWER_UP_CLOCKS = 2 ** 18;
const REFERENCE_CLOCKS = 0.15 * CLOCKS_HZ;
const [RESET, RDATAC, SDATAC, RDATA, RREG, WREG] = [0x06, 0x10, 0x11, 0x12, 0x20, 0x40];
const [CONFIG1, CONFIG3, LOFF, CH1SET, LOFF_SENSP, LOFF_SENSN, CONFIG4] = [1, 3, 4, 5, 0x0f, 0x10, 0x17];
const READ_ONLY = [0x00, 0x12, 0x13];

const gains = [6, 1, 2, 3, 4, 8, 12];
/** `defaults` are the first registers after a reset. `reserved` gives a register's fixed bits as [mask, value]. */
const MODELS = {
  ads1198: {
    defaults: [0xb6, 0x04, 0x20, 0x40],
    reserved: { [CONFIG1]: [0x98, 0x00], [CONFIG3]: [0x40, 0x40] },
    codeBytes: 2,
    gains,
    directCurrent: 3,
    rateOf: (config1) => 8000 >> (config1 & 7),
  },
  ads1298: {
    defaults: [0x92, 0x06, 0x40, 0x40],
    reserved: { [CONFIG1]: [0x18, 0x00], [CONFIG3]: [0x40, 0x40] },
    codeBytes: 3,
    gains,
    directCurrent: 3,
    rateOf: (config1) => (config1 & 0x80 ? 32000 : 16000) >> (config1 & 7),
  },
  ads1299: {
    defaults: [0x3e, 0x96, 0xc0, 0x60, 0x00, ...Array(8).fill(0x61)],
    reserved: { [CONFIG1]: [0x98, 0x90], [CONFIG3]: [0x60, 0x60] },
    codeBytes: 3,
    gains: [1, 2, 4, 6, 8, 12, 24],
    directCurrent: 0,
    rateOf: (config1) => 16000 >> (config1 & 7),
  },
};

/** The code of any channel in any conversion, spread over the whole range. Channels count across the chips. */
function codeAt(name, conversion, channel) {
  const mixed = Math.imul(conversion * 128 + channel + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> (32 - 8 * MODELS[name].codeBytes);
}

class ChipModel {
  /** Masks of the positive and the negative inputs whose electrode is off. */
  electrodesOff = [0, 0];
  /** Its DOUT then stays low. */
  absent = false;
  selected = false;
  /** Since when it has a clock. */
  clockedAt = Infinity;
  deselectedAt = -Infinity;
  byteEndedAt = -Infinity;

  constructor(name, position, complain) {
    Object.assign(this, { name, position, model: MODELS[name] });
    this.require = (holds, rule) => holds || complain(`chip ${position + 1}: ${rule}`);
    this.reset(-Infinity);
  }

  reset(now) {
    this.registers = Array.from({ length: 0x1a }, (_, address) => this.model.defaults[address] ?? 0);
    Object.assign(this, { resetAt: now, referenceAt: Infinity, continuous: true, command: [], unsent: 0 });
  }

  /** It comes back at once, with the registers of a reset. */
  losePower(now) {
    this.reset(now);
    this.glitched = true;
  }

  get rateHz() {
    return this.model.rateOf(this.registers[CONFIG1]);
  }

  get gains() {
    return this.registers.slice(CH1SET, CH1SET + 8).map((value) => this.model.gains[value >> 4]);
  }

  get sendsClock() {
    return Boolean(this.registers[CONFIG1] & 0x20);
  }

  select(selected, now) {
    if (selected === this.selected) return;
    if (selected) this.require(now - this.deselectedAt >= 2, 'CS must stay high for 2 clocks');
    else {
      this.require(now - this.byteEndedAt >= 8, 'CS must stay low for 8 clocks after the last bit');
      this.require(this.command.length === 0, 'CS rose within a command');
      this.deselectedAt = now;
    }
    Object.assign(this, { selected, command: [], unsent: 0 });
  }

  start(now) {
    // A chip that the node did not ask for is left as it is.
    if (this.absent || this.continuous) return;
    this.require(now - this.referenceAt >= REFERENCE_CLOCKS, 'the reference needs 150 ms');
    this.require(this.registers[CONFIG1] & 0x40, 'chips with a CS each must have the daisy chain off');
  }

  /** The output register while conversion number `conversion` is the newest. */
  output(conversion) {
    if (this.latched?.conversion === conversion) return this.latched.bytes;
    const { registers, model } = this;
    const detects = registers[CONFIG4] & 2 && (registers[LOFF] & 3) === model.directCurrent;
    const [positive, negative] = [LOFF_SENSP, LOFF_SENSN].map((address, side) =>
      detects ? registers[address] & this.electrodesOff[side] : 0,
    );
    const bytes = Buffer.alloc(3 + 8 * model.codeBytes);
    bytes.writeUIntBE(0xc00000 | (positive << 12) | (negative << 4) | 0x5, 0, 3);
    for (let channel = 0; channel < 8; channel++) {
      const measures = registers[CONFIG3] & 0x80 && (registers[CH1SET + channel] & 0x87) === 0;
      const code = measures ? codeAt(this.name, conversion, 8 * this.position + channel) : 0;
      bytes.writeIntBE(code, 3 + channel * model.codeBytes, model.codeBytes);
    }
    this.latched = { conversion, bytes };
    return bytes;
  }

  /** One byte each way, from `now` to `end`. A read that a conversion overtakes goes on in the new one. */
  transfer(byte, now, end, conversion, converting) {
    if (this.absent) return 0;
    this.require(now - this.clockedAt >= POWER_UP_CLOCKS, 'it needs 2^18 clocks to power up');
    const sinceLastEnd = end - this.byteEndedAt;
    const sinceLast = now - this.byteEndedAt;
    this.byteEndedAt = end;
    this.require(now - this.resetAt >= 18, 'no command may come within 18 clocks of a reset');
    if (this.unsent > 0) {
      const bytes = this.output(conversion);
      if (this.unsent === bytes.length) this.require(sinceLast >= 4, 'RDATA takes 4 clocks to decode');
      this.require(byte === 0, 'DIN must stay low while data are read');
      return bytes[bytes.length - this.unsent--];
    }
    if (this.command.length > 0) {
      this.require(sinceLastEnd >= 4, 'each byte of a command takes 4 clocks to decode');
      return this.continueCommand(byte, end, converting);
    }
    if (byte === SDATAC || byte === RDATAC) this.continuous = byte === RDATAC;
    else if (byte === RESET) this.reset(end);
    else if (this.continuous) {
      this.require(this.glitched, 'SDATAC must come before any other command');
      // A chip that lost its power behind the sketch's back is taken at its worst: it still gives samples.
      if (byte === RDATA) this.unsent = 3 + 8 * this.model.codeBytes;
    } else if (byte === RDATA) this.unsent = 3 + 8 * this.model.codeBytes;
    else if ([RREG, WREG].includes(byte & 0xe0)) this.command = [byte];
    else this.require(false, `0x${byte.toString(16)} is no command that this model knows`);
    return 0;
  }

  continueCommand(byte, now, converting) {
    const [opcode, lastIndex] = this.command;
    const index = this.command.push(byte) - 3;
    if (index < 0) return 0;
    if (index === lastIndex) this.command = [];
    this.require(this.resetAt - this.clockedAt >= POWER_UP_CLOCKS, 'it needs a reset after power-up');
    const address = (opcode & 0x1f) + index;
    this.require(address < this.registers.length, `there is no register ${address}`);
    // The lowest bit of CONFIG3 is a status.
    if ((opcode & 0xe0) === RREG) return this.registers[address] | (address === CONFIG3 ? 1 : 0);
    const [mask, fixed] = this.model.reserved[address] ?? [0, 0];
    this.require(!READ_ONLY.includes(address), `register ${address} is read only`);
    this.require((byte & mask) === fixed, `register ${address} has reserved bits`);
    this.require(address !== CONFIG1 || (byte & 7) < 7, 'rate code 7 must not be used');
    this.require(!converting, 'registers must not change during conversions');
    if (address === CONFIG3 && byte & 0x80) this.referenceAt = Math.min(this.referenceAt, now);
    if (address !== this.stuckRegister) this.registers[address] = byte;
    return 0;
  }
}

module.exports = { CLOCKS_HZ, ChipModel, codeAt };
