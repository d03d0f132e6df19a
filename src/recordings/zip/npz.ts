// NumPy's .npz: a zip archive of .npy files, which are read like the variables of a MAT file.
import { type Bytes, bytesIn } from '../byte-source';
import type { Format } from '../format';
import { MAX_UNPACKED_BYTES, requireWithin } from '../limits';
import type { Variables } from '../mat/value';
import { npyValue } from '../npy';
import { entriesOf, isZip, type ZipEntry } from './archive';

/** Unpacks the start now, and the rest only if it is ever read. */
async function unpacked(entry: ZipEntry): Promise<Bytes> {
  const whole = async (): Promise<Bytes> => {
    requireWithin(entry.size, MAX_UNPACKED_BYTES, 'bytes in a compressed array', 'Save it with savez, uncompressed');
    const content = Buffer.allocUnsafeSlow(entry.size);
    let filled = 0;
    for await (const chunk of entry.chunks()) filled += chunk.copy(content, filled);
    return bytesIn(content.subarray(0, filled));
  };
  let head: Buffer = Buffer.alloc(0);
  for await (const chunk of entry.chunks()) {
    // The checksum comes last, so only the header of the array is taken on trust.
    head = Buffer.from(chunk.subarray(0, Math.min(chunk.indexOf('\n', 10) + 1, 1024)));
    break;
  }
  let content: Promise<Bytes> | undefined;
  return {
    size: entry.size,
    async read(offset, length) {
      if (offset + length <= head.length) return head.subarray(offset, offset + length);
      content ??= whole();
      return (await content).read(offset, length);
    },
  };
}

/** By the name of the first entry. */
export function isNpz(start: string): boolean {
  return isZip(start) && start.slice(30, 30 + start.charCodeAt(26) + 256 * start.charCodeAt(27)).endsWith('.npy');
}

export const npz: Format = {
  foundIn: 'bytes',
  extensions: ['.npz'],
  oftenBeside: true,
  recognises: isNpz,
  async read(file) {
    const variables: Variables = new Map();
    for (const [name, entry] of await entriesOf(file)) {
      if (!name.endsWith('.npy')) continue;
      variables.set(name.slice(0, -4), await npyValue(await (entry.inPlace?.() ?? unpacked(entry))));
    }
    return { container: 'npz', variables };
  },
};
