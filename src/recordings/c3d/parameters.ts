// The numbers of a C3D file, in the byte order of the processor that wrote it, and its section of parameters.
import { range } from '../../base/arrays';
import { elementsOf } from '../matrix';
import { refuseDamaged } from '../recording';

export interface Processor {
  integer(data: Buffer, at: number): number;
  float(data: Buffer, at: number): number;
}

const scratch = Buffer.alloc(4);

/** DEC stores the halves of a float in the other order, with an exponent that is higher by two. */
function decFloat(data: Buffer, at: number): number {
  scratch.writeUInt16LE(data.readUInt16LE(at + 2), 0);
  scratch.writeUInt16LE(data.readUInt16LE(at), 2);
  return scratch.readFloatLE(0) / 4;
}

/** Intel, DEC and MIPS, by the fourth byte of the section. */
export const PROCESSORS: Record<number, Processor | undefined> = {
  84: { integer: (data, at) => data.readInt16LE(at), float: (data, at) => data.readFloatLE(at) },
  85: { integer: (data, at) => data.readInt16LE(at), float: decFloat },
  86: { integer: (data, at) => data.readInt16BE(at), float: (data, at) => data.readFloatBE(at) },
};

const TYPE = { text: -1, byte: 1, integer: 2, float: 4 };

/** By names such as "ANALOG:RATE". A list too long for one parameter goes on in "LABELS2", and is joined here. */
export interface Parameters {
  numbers(name: string): number[];
  texts(name: string): string[];
}

function valuesAt(section: Buffer, at: number, processor: Processor): (number | string)[] {
  const type = at + 2 <= section.length ? section.readInt8(at) : 0;
  const start = at + 2 + section[at + 1];
  const shape = [...section.subarray(at + 2, start)];
  if (!Object.values(TYPE).includes(type) || !(start + elementsOf(shape) * Math.abs(type) <= section.length)) {
    refuseDamaged('One of its parameters is unreadable');
  }
  if (elementsOf(shape) === 0) return [];
  if (type === TYPE.text) {
    const [length = 1, ...lists] = shape;
    const text = (index: number): string =>
      section.toString('latin1', start + index * length, start + (index + 1) * length);
    return range(elementsOf(lists)).map((index) => text(index).replaceAll('\0', ' ').trim());
  }
  return range(elementsOf(shape)).map((index) => {
    if (type === TYPE.byte) return section[start + index];
    return processor[type === TYPE.float ? 'float' : 'integer'](section, start + index * type);
  });
}

export function parametersIn(section: Buffer, processor: Processor): Parameters {
  const groups = new Map<number, string>();
  const found: { group: number; name: string; at: number }[] = [];
  for (let at = 4; at + 2 < section.length && section[at] !== 0; ) {
    const link = at + 2 + Math.abs(section.readInt8(at));
    if (link + 2 > section.length) break;
    const [group, name] = [section.readInt8(at + 1), section.toString('latin1', at + 2, link).toUpperCase()];
    if (group < 0) groups.set(-group, name);
    else found.push({ group, name, at: link + 2 });
    const distance = processor.integer(section, link) & 0xffff;
    if (distance === 0) break;
    at = link + distance;
  }
  const places = new Map(found.map(({ group, name, at }) => [`${groups.get(group)}:${name}`, at]));
  const values = (name: string, part = 1): (number | string)[] => {
    const at = places.get(part === 1 ? name : `${name}${part}`);
    return at === undefined ? [] : [...valuesAt(section, at, processor), ...values(name, part + 1)];
  };
  return { numbers: (name) => values(name).map(Number), texts: (name) => values(name).map(String) };
}
