// The XML in which an LSL stream describes itself.
import { SaxesParser } from 'saxes';
import { MyographError } from '../../base/errors';
import { numberFormats, type SampleShape, type ValueFormat } from './samples';

export const MAX_XML_BYTES = 2 ** 20;

export interface StreamInfo extends SampleShape {
  name: string;
  type: string;
  /** 0 for a stream of events. */
  rateHz: number;
  /** Names the device, and outlasts a restart of its program. It may be empty. */
  sourceId: string;
  /** New with every start. */
  uid: string;
  hostname: string;
  dataPort: number;
  servicePort: number;
  /** Of each channel, as the stream spells them. Only the full description has them. */
  units: string[];
}

interface XmlElement {
  name: string;
  text: string;
  children: XmlElement[];
}

const children = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  (parent?.children ?? []).filter((child) => child.name === name);

const textOf = (parent: XmlElement | undefined, name: string): string => children(parent, name)[0]?.text.trim() ?? '';

function rootOf(xml: string): XmlElement | undefined {
  const open: XmlElement[] = [{ name: '', text: '', children: [] }];
  const addText = (text: string): void => {
    open[open.length - 1].text += text;
  };
  const parser = new SaxesParser({ position: false });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name }) => {
    const element = { name, text: '', children: [] };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  try {
    parser.write(xml.trim()).close();
    return open[0].children[0];
  } catch {
    return undefined;
  }
}

export function parseStreamInfo(xml: string): StreamInfo {
  const root = rootOf(xml);
  const [channelList] = children(children(root, 'desc')[0], 'channels');
  const info = {
    name: textOf(root, 'name'),
    type: textOf(root, 'type'),
    channels: Number(textOf(root, 'channel_count')),
    format: textOf(root, 'channel_format') as ValueFormat,
    rateHz: Number(textOf(root, 'nominal_srate')),
    sourceId: textOf(root, 'source_id'),
    uid: textOf(root, 'uid'),
    hostname: textOf(root, 'hostname'),
    dataPort: Number(textOf(root, 'v4data_port')),
    servicePort: Number(textOf(root, 'v4service_port')),
    units: children(channelList, 'channel').map((channel) => textOf(channel, 'unit')),
  };
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= 65_535;
  const knownFormat = info.format === 'string' || Object.hasOwn(numberFormats, info.format);
  if (knownFormat && isCount(info.channels) && isCount(info.dataPort) && info.rateHz >= 0 && /^\S+$/.test(info.uid))
    return info;
  throw new MyographError('DEVICE', 'The description of the LSL stream cannot be read. Restart its program.');
}

export const holdsMarkers = ({ format, rateHz }: StreamInfo): boolean => format === 'string' || rateHz === 0;

/** What a query can ask for, by the names that it has in the XML. */
export function propertiesOf(info: StreamInfo, createdAt: number): Record<string, string | number> {
  return {
    name: info.name,
    type: info.type,
    channel_count: info.channels,
    channel_format: info.format,
    source_id: info.sourceId,
    nominal_srate: info.rateHz,
    version: '1.10',
    created_at: createdAt,
    uid: info.uid,
    session_id: 'default',
    hostname: info.hostname,
    v4address: '',
    v4data_port: info.dataPort,
    v4service_port: info.servicePort,
    v6address: '',
    v6data_port: 0,
    v6service_port: 0,
  };
}

export function streamXml(properties: Record<string, string | number>, units: string[] = []): string {
  const element = (name: string, text: string | number): string =>
    `<${name}>${String(text).replace(/[<>&]/g, (special) => `&#${special.charCodeAt(0)};`)}</${name}>`;
  const channels = units.map(
    (unit, index) => `<channel>${element('label', index + 1)}${element('unit', unit)}</channel>`,
  );
  const desc = units.length > 0 ? `<desc><channels>${channels.join('')}</channels></desc>` : '<desc />';
  const lines = [...Object.entries(properties).map(([name, text]) => element(name, text)), desc];
  return `<?xml version="1.0"?>\n<info>\n\t${lines.join('\n\t')}\n</info>\n`;
}

/** Of XPath, this knows equalities joined by "and", which is how programs ask for a stream by its properties. */
export function matchesQuery(properties: Record<string, string | number>, query: string): boolean {
  const others = query.replace(
    /\b(\w+)\s*=\s*(?:'([^']*)'|"([^"]*)"|([\d.]+))/g,
    (term, name: string, single?: string, double?: string, bare?: string) => {
      const [own, asked] = [properties[name], single ?? double ?? bare];
      return own === (typeof own === 'number' ? Number(asked) : asked) ? '' : term;
    },
  );
  return others.replace(/\band\b|[\s()]/g, '') === '';
}
