// Safetensors files that carry a versioned manifest and a checksum in their metadata. Data only, written atomically.

import { createHash } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { writeAtomically } from './atomic-file';
import { type ErrorCode, MyographError, messageOf } from './errors';
import { type FileKind, requireReplaceable } from './file-kinds';
import { isRecord } from './json';
import { sharedArray } from './shared-arrays';
import { validator } from './validator';

export interface StoredTensor {
  shape: number[];
  data: Float32Array | Float64Array | Int32Array;
}

export interface TensorFile {
  manifest: unknown;
  tensors: Record<string, StoredTensor>;
}

export interface TensorFormat {
  /** Stored as `format` in the metadata. */
  name: string;
  version: number;
  /** For errors: "model", and what to do about a damaged one. */
  noun: string;
  remedy: string;
  code: ErrorCode;
  maxBytes: number;
  /** For files that the user names: nothing of another kind is replaced. */
  kind?: FileKind;
}

interface Entry {
  dtype: keyof typeof ARRAYS;
  shape: number[];
  data_offsets: [number, number];
}

const ARRAYS = { F64: Float64Array, F32: Float32Array, I32: Int32Array };
const MAX_HEADER_BYTES = 16 * 2 ** 20;
/** Hashed in one turn of the event loop. */
const SLICE_BYTES = 2 ** 20;

const size = { type: 'integer', minimum: 0, maximum: Number.MAX_SAFE_INTEGER };
const isEntry = validator().compile<Entry>({
  type: 'object',
  required: ['dtype', 'shape', 'data_offsets'],
  properties: {
    dtype: { enum: Object.keys(ARRAYS) },
    shape: { type: 'array', maxItems: 8, items: size },
    data_offsets: { type: 'array', minItems: 2, maxItems: 2, items: size },
  },
});

function* slicesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += SLICE_BYTES) {
    yield new Uint8Array(buffer, byteOffset + at, Math.min(SLICE_BYTES, byteLength - at));
  }
}

export async function writeTensorFile(
  path: string,
  format: TensorFormat,
  file: TensorFile,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  // Widest first, so that every tensor is aligned for readers that map the file.
  const tensors = Object.entries(file.tensors).sort(
    ([, a], [, b]) => b.data.BYTES_PER_ELEMENT - a.data.BYTES_PER_ELEMENT,
  );
  const manifest = JSON.stringify(file.manifest);
  const hash = createHash('sha256').update(manifest);
  const header: Record<string, object> = {};
  const body = tensors.flatMap(([, { data }]) => [...slicesOf(data)]);
  let end = 0;
  for (const [name, { shape, data }] of tensors) {
    const dtype = data instanceof Float64Array ? 'F64' : data instanceof Int32Array ? 'I32' : 'F32';
    header[name] = { dtype, shape, data_offsets: [end, end + data.byteLength] };
    end += data.byteLength;
    hash.update(JSON.stringify([name, dtype, shape]));
    for (const slice of slicesOf(data)) {
      hash.update(slice);
      if (slice.length === SLICE_BYTES) await nextTurn();
    }
  }
  const metadata = { format: format.name, version: String(format.version), manifest, sha256: hash.digest('hex') };
  const json = Buffer.from(JSON.stringify({ __metadata__: metadata, ...header }));
  const head = Buffer.alloc(8 + 8 * Math.ceil(json.length / 8), ' ');
  head.writeBigUInt64LE(BigInt(head.length - 8));
  json.copy(head, 8);
  if (head.length > MAX_HEADER_BYTES || head.length + end > format.maxBytes) {
    throw new MyographError('LIMIT', `This ${format.noun} is too large to store in ${path}. Use a smaller one.`);
  }
  if (format.kind) await requireReplaceable(path, format.kind);
  await writeAtomically(path, [head, ...body], beforeReplacing);
}

async function readExactly(file: FileHandle, into: Uint8Array, position: number): Promise<void> {
  const { bytesRead } = await file.read(into, 0, into.length, position);
  if (bytesRead < into.length) throw new Error('it is cut short');
}

async function readHeader(file: FileHandle, fileBytes: number): Promise<{ header: unknown; bodyStart: number }> {
  const prefix = Buffer.alloc(8);
  await readExactly(file, prefix, 0);
  const length = Number(prefix.readBigUInt64LE());
  if (length > Math.min(MAX_HEADER_BYTES, fileBytes - 8)) throw new Error('it has no whole safetensors header');
  const json = Buffer.alloc(length);
  await readExactly(file, json, 8);
  try {
    return { header: JSON.parse(json.toString()), bodyStart: 8 + length };
  } catch {
    throw new Error('its header is not JSON');
  }
}

/** The entries must tile the body exactly, so that the file's real size bounds what is allocated. */
function checkedEntries(header: Record<string, unknown>, bodyBytes: number): [string, Entry][] {
  const entries = Object.entries(header).map(([name, entry]): [string, Entry] => {
    if (!isEntry(entry)) throw new Error(`tensor ${name} is not described properly`);
    return [name, entry];
  });
  entries.sort(([, a], [, b]) => a.data_offsets[0] - b.data_offsets[0] || a.data_offsets[1] - b.data_offsets[1]);
  let end = 0;
  for (const [name, { dtype, shape, data_offsets: offsets }] of entries) {
    const bytes = shape.reduce((product, length) => product * length, ARRAYS[dtype].BYTES_PER_ELEMENT);
    if (offsets[0] !== end || offsets[1] !== end + bytes) throw new Error(`tensor ${name} does not fit its place`);
    end += bytes;
  }
  if (end !== bodyBytes) throw new Error(end > bodyBytes ? 'it is cut short' : 'it has extra bytes');
  return entries;
}

async function readContent(file: FileHandle, path: string, format: TensorFormat): Promise<TensorFile> {
  const { size: fileBytes } = await file.stat();
  if (fileBytes > format.maxBytes) throw new Error(`it is over the limit of ${format.maxBytes / 2 ** 20} MB`);
  const { header, bodyStart } = await readHeader(file, fileBytes);
  const { __metadata__: metadata, ...described } = isRecord(header) ? header : ({} as Record<string, unknown>);
  if (!isRecord(metadata) || metadata.format !== format.name) throw new Error(`it is not a Myograph ${format.noun}`);
  if (Number(metadata.version) > format.version) {
    throw new MyographError(
      format.code,
      `${path} has format version ${metadata.version}, and this release reads up to ${format.version}. Upgrade @myograph/node-red.`,
    );
  }
  if (!(Number(metadata.version) >= 1) || typeof metadata.manifest !== 'string') throw new Error('it has no manifest');
  const hash = createHash('sha256').update(metadata.manifest);
  const tensors: [string, StoredTensor][] = [];
  let position = bodyStart;
  for (const [
    name,
    {
      dtype,
      shape,
      data_offsets: [from, to],
    },
  ] of checkedEntries(described, fileBytes - bodyStart)) {
    hash.update(JSON.stringify([name, dtype, shape]));
    const data = sharedArray<StoredTensor['data']>(ARRAYS[dtype], (to - from) / ARRAYS[dtype].BYTES_PER_ELEMENT);
    for (const slice of slicesOf(data)) {
      await readExactly(file, slice, position);
      hash.update(slice);
      position += slice.length;
    }
    tensors.push([name, { shape, data }]);
  }
  if (hash.digest('hex') !== metadata.sha256) throw new Error('its checksum is wrong, so it is damaged');
  return { manifest: JSON.parse(metadata.manifest), tensors: Object.fromEntries(tensors) };
}

/** `interpret` turns the content into its user's type; whatever it throws is reported as damage. */
export async function readTensorFile<Content>(
  path: string,
  format: TensorFormat,
  interpret: (file: TensorFile) => Content,
): Promise<Content> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    return interpret(await readContent(file, path, format));
  } catch (error) {
    if (error instanceof MyographError && error.code === format.code) throw error;
    const cause = messageOf(error).replace(/\.$/, '');
    throw new MyographError(format.code, `Cannot use the ${format.noun} ${path}: ${cause}. ${format.remedy}`);
  } finally {
    await file?.close();
  }
}
