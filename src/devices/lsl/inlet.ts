// Asks an LSL outlet for its full description, and for its samples.
import { hasCode, MyographError } from '../../base/errors';
import type { Link, Patience } from '../links/link';
import type { Session } from '../session';
import type { FoundStream } from './discovery';
import { testSamples } from './samples';
import { MAX_XML_BYTES, parseStreamInfo } from './stream-info';

const ANSWER_MS = 2000;
/** The outlet keeps this much for us while we are slow, and then drops its oldest samples. */
const BUFFER_SECONDS = 30;
const MIN_BUFFER_SAMPLES = 1000;

const patienceWith = ({ name, host }: FoundStream): Patience => ({
  timeoutMs: ANSWER_MS,
  complaint: `The LSL stream ${JSON.stringify(name)} on ${host} does not answer. Restart its program.`,
});

/** Of each channel, as the stream spells them. None if it does not say. */
export async function readUnits(stream: FoundStream, session: Session): Promise<string[]> {
  const link = await session.dial({ host: stream.host, port: stream.dataPort });
  try {
    await link.write('LSL:fullinfo\r\n');
    // The description may hold elements of the same name, but only the outermost ends at the start of a line.
    const xml = await link.read((bytes) => {
      if (bytes.length > MAX_XML_BYTES) throw link.tooLong(MAX_XML_BYTES);
      return link.fault || bytes.includes('\n</info>') ? [bytes.toString(), bytes.length] : undefined;
    }, patienceWith(stream));
    return xml === '' ? [] : parseStreamInfo(xml).units;
  } catch (error) {
    if (hasCode(error, 'LIMIT') || !link.fault) throw error;
    session.warn(`The full description of the LSL stream ${JSON.stringify(stream.name)} cannot be read.`);
    return [];
  } finally {
    await link.close();
  }
}

/** The link's next byte is that of the first real sample. */
export async function openFeed(stream: FoundStream, session: Session): Promise<Link> {
  const refuse = (problem: string): never => {
    throw new MyographError('DEVICE', `The LSL stream ${JSON.stringify(stream.name)} ${problem}`);
  };
  const link = await session.dial({ host: stream.host, port: stream.dataPort });
  const buffered = Math.max(MIN_BUFFER_SAMPLES, Math.ceil(BUFFER_SECONDS * stream.rateHz));
  await link.write(
    `LSL:streamfeed/110 ${stream.uid}\r\nNative-Byte-Order: 1234\r\nMax-Buffer-Length: ${buffered}\r\n\r\n`,
  );
  const patience = patienceWith(stream);
  // A refusal has no line end, so its code is read alone.
  const status = (await link.readBytes('LSL/110 200'.length, patience)).toString('latin1');
  if (!/^LSL\/\d+ 200$/.test(status)) refuse(`is refused (${JSON.stringify(status)}). Restart its program.`);
  const headers = await link.readText('\r\n\r\n', patience);
  const header = (name: string): string | undefined => new RegExp(`^${name}: *(\\S+)`, 'im').exec(headers)?.[1];
  if ((header('Byte-Order') ?? '1234') !== '1234') refuse('is not little-endian. Send it from another computer.');
  if (header('Data-Protocol-Version') === '100') refuse('uses data protocol 100. Update its liblsl to 1.10 or later.');
  const expected = testSamples(stream);
  const sent = await link.readBytes(expected.length, patience);
  if (!sent.equals(expected)) refuse('sent wrong test samples, so its values cannot be trusted. Restart its program.');
  return link;
}
