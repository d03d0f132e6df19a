// Puts into words what the bridge says when it does not, or no longer, do what it was asked.
import { MyographError } from '../../base/errors';
import { CHIP_CHANNELS, type Chip, chips } from './ads-chips';

export const GREETING = 'myograph-bridge';

const SPI_ADVICE = 'Check its power and its SPI wires, and keep them short.';

const hex = (byte: number): string => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;

function wrongId(chip: number, id: number, wanted: Chip): string {
  const found = Object.values(chips).find((known) => known.id === id);
  if (found) return `finds an ${found.name} as chip ${chip}, not an ${wanted.name}. Correct the option chip.`;
  if (id !== 0 && id !== 0xff) {
    return `reads the ID ${hex(id)} from chip ${chip}, but an ${wanted.name} has ${hex(wanted.id)}. ${SPI_ADVICE}`;
  }
  const advice =
    chip === 1
      ? 'Check its power, its SPI wires, and that CLKSEL and PWDN are high.'
      : `Check its power, CS and CLK, or set ${CHIP_CHANNELS * (chip - 1)} channels.`;
  return `gets no answer from chip ${chip}. ${advice}`;
}

function explain(text: string, wanted: Chip): string {
  const [word, kind, ...numbers] = text.split(' ');
  const [chip, value] = numbers.map(Number);
  if (word === GREETING) return 'has restarted. Check its power.';
  switch (word === 'fault' && kind) {
    case 'id':
      return wrongId(chip, value, wanted);
    case 'register':
      return `cannot set register ${hex(value)} of chip ${chip}. ${SPI_ADVICE}`;
    case 'status':
      return `no longer gets samples from chip ${chip}. ${SPI_ADVICE}`;
    case 'reset':
      return `finds that chip ${chip} has lost its settings. Check its power and its RESET wire.`;
    case 'drdy':
      return 'gets no conversions. Check the DRDY and START wires, and the power of chip 1.';
    case 'slow':
      return 'cannot read all chips between two samples. Lower the sample rate, or use a faster board.';
    case 'pins':
      return `has pins for ${value} chips. Set at most ${CHIP_CHANNELS * value} channels, or use a larger board.`;
    default:
      return `did not take its settings, and answers ${JSON.stringify(text)}. Check the cable.`;
  }
}

export function bridgeFault(port: string, text: string, wanted: Chip): MyographError {
  return new MyographError('DEVICE', `The bridge on ${port} ${explain(text, wanted)}`);
}
