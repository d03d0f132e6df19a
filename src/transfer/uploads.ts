// Takes uploads in. Each is checked in a folder apart, and one that would replace something waits there for a yes.
import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { MyographError } from '../base/errors';
import type { People } from '../people/people';
import { checkModelFile, checkRecording, checkReport } from './check-file';
import { checkPerson } from './check-person';
import type { Arrival, CheckedUpload, Findings } from './checked-upload';
import { receive } from './receive';
import { MODEL_EXTENSION, RECORDING_FILE_EXTENSIONS } from './stored-files';

export const DEFAULT_LIMIT_MB = 1000;
const WAIT_MS = 10 * 60_000;

const KINDS = {
  recording: { extensions: RECORDING_FILE_EXTENSIONS, check: checkRecording },
  model: { extensions: [MODEL_EXTENSION], check: checkModelFile },
  report: { extensions: ['.html'], check: checkReport },
  person: { extensions: ['.zip'], check: checkPerson },
};

/** No folders, nothing hidden, and nothing that some file system would refuse or take for a device. */
const FILE_NAME = /^(?!\.|(con|prn|aux|nul|com\d|lpt\d)\.)[^\p{Cc}/\\:*?"<>|]+$/iu;
const MAX_NAME_BYTES = 200;

export interface UploadAnswer extends Findings {
  /** Present, with `question`, while the upload waits. Otherwise it is in place. */
  id?: string;
}

function checkFor(name: string): (arrival: Arrival) => Promise<CheckedUpload> {
  if (!FILE_NAME.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new MyographError(
      'BAD_INPUT',
      `A file's name must be short, must not start with a dot, and cannot have / \\ : * ? " < > or |. Rename the file.`,
    );
  }
  const kinds = Object.values(KINDS);
  const kind = kinds.find(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
  if (kind) return kind.check;
  throw new MyographError(
    'BAD_INPUT',
    `By its name this is no recording, model, report or exported person. Those end in ${kinds.flatMap(({ extensions }) => extensions).join(', ')}.`,
  );
}

export class Uploads {
  private readonly waiting = new Map<string, { upload: CheckedUpload; timer: NodeJS.Timeout }>();
  private readonly root: string;
  /** Of what an earlier run of the process left. */
  private readonly cleared: Promise<void>;

  constructor(
    private readonly people: People,
    readonly limitMb: number,
  ) {
    this.root = people.common.resolve('state/uploads');
    this.cleared = rm(this.root, { recursive: true, force: true }).catch(() => undefined);
  }

  async take(
    chunks: AsyncIterable<Buffer>,
    name: string,
    target: Pick<Arrival, 'owner' | 'destination'> = {},
  ): Promise<UploadAnswer> {
    const check = checkFor(name);
    if (target.destination !== undefined && check !== checkModelFile) {
      throw new MyographError('BAD_INPUT', `Only a model can be put in use. Choose a ${MODEL_EXTENSION} file.`);
    }
    await this.cleared;
    const { people, limitMb } = this;
    const id = randomBytes(16).toString('hex');
    const path = join(this.root, id, name);
    // Where the file waited means nothing to the user.
    const plain = (text: string): string => text.replaceAll(join(this.root, id) + sep, '');
    try {
      if ((await receive(chunks, path, limitMb)) === 0) {
        throw new MyographError('BAD_FILE', `${name} is empty. Copy it again.`);
      }
      const upload = await check({ ...target, path, people, limitMb });
      this.waiting.set(id, { upload, timer: setTimeout(() => this.discard(id), WAIT_MS).unref() });
      const { putInPlace: _, ...findings } = { ...upload, warnings: upload.warnings.map(plain) };
      if (upload.question) return { ...findings, id };
      await this.confirm(id);
      return findings;
    } catch (error) {
      await this.clear(id);
      throw error instanceof MyographError ? new MyographError(error.code, plain(error.message)) : error;
    }
  }

  async confirm(id: string): Promise<void> {
    const upload = this.claim(id);
    if (!upload) throw new MyographError('BAD_INPUT', 'That upload is no longer waiting. Upload the file again.');
    await this.people.inTurn(() => upload.putInPlace()).finally(() => this.clear(id));
  }

  async discard(id: string): Promise<void> {
    if (this.claim(id)) await this.clear(id);
  }

  private claim(id: string): CheckedUpload | undefined {
    const { upload, timer } = this.waiting.get(id) ?? {};
    this.waiting.delete(id);
    clearTimeout(timer);
    return upload;
  }

  /** What cannot be removed now goes at the next start. */
  private clear(id: string): Promise<void> {
    return rm(join(this.root, id), { recursive: true, force: true }).catch(() => undefined);
  }
}
