// Thalmic's Myo armband, through the BLED112 Bluetooth dongle that came with it.
import { Type } from '@sinclair/typebox';
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { encodePacket, type Packet, readPacket } from '../framing/bgapi';
import type { Link } from '../links/link';
import type { Session } from '../session';
import { pickOptions } from './common-options';
import {
  type Acquisition,
  type Decoder,
  defineProtocol,
  type Player,
  type Protocol,
  type SampleSink,
  type SettingsFor,
} from './protocol';

const CHANNELS = 8;
/** The dongle is a USB device, which ignores it. */
const BAUD_RATE = 115_200;
const ANSWER_MS = 2000;
const SCAN_MS = 5000;
const DONGLE_CONNECTIONS = 3;

const COMMANDS = { disconnect: 0x0300, write: 0x0405, scan: 0x0602, connect: 0x0603, endScan: 0x0604 };
const EVENTS = { connected: 0x0300, disconnected: 0x0304, written: 0x0401, value: 0x0405, scanned: 0x0600 };
/** The end of a Myo's scan event. */
const MYO_SERVICE = Buffer.from('4248124A7F2C4847B9DE04A9010006D5', 'hex');
/** A public address, an interval of 7.5 ms, a timeout of 640 ms and no latency. */
const CONNECTION_TERMS = [0, 6, 0, 6, 0, 0x40, 0, 0, 0];
/** Packets of two samples take these handles in turn. The handle after each subscribes to it. */
const EMG_HANDLES = [0x2b, 0x2e, 0x31, 0x34];
const COMMAND_HANDLE = 0x19;
const NEVER_SLEEP = [9, 1, 1];
const STREAM_FILTERED_EMG = [1, 3, 2, 0, 0];
/** The connection, the handle, a type and a length come before the values. */
const VALUES_AT = 5;

const options = {
  ...pickOptions('port'),
  armband: Type.Optional(
    option.text({
      title: 'Armband',
      description: 'Its Bluetooth address, such as C8:2F:84:E5:88:AF. Set it where more than one Myo is awake.',
      placeholder: 'The first that is found',
      pattern: '^[\\dA-Fa-f]{2}(:[\\dA-Fa-f]{2}){5}$',
    }),
  ),
};

type Settings = SettingsFor<typeof options, 'port'>;

const addressIn = ({ payload }: Packet): Buffer => payload.subarray(2, 8);
const nameOf = (address: Buffer): string =>
  [...address]
    .reverse()
    .map((byte) => byte.toString(16).padStart(2, '0').toUpperCase())
    .join(':');

export function myoDecoder(connection: number, sink: SampleSink): Decoder {
  let rest: Buffer = Buffer.alloc(0);
  let turn: number | undefined;
  const take = ({ isEvent, code, payload }: Packet): void => {
    if (!isEvent || payload[0] !== connection) return;
    if (code === EVENTS.disconnected) {
      throw new MyographError('DEVICE', 'The dongle has lost the Myo. Bring it closer, and check its charge.');
    }
    if (code !== EVENTS.value || payload.length !== VALUES_AT + 2 * CHANNELS) return;
    const next = EMG_HANDLES.indexOf(payload.readUInt16LE(1));
    if (next < 0) return;
    const missed = (next - (turn ?? next - 1) - 1 + EMG_HANDLES.length) % EMG_HANDLES.length;
    if (missed > 0) sink.gap(2 * missed);
    turn = next;
    for (const at of [VALUES_AT, VALUES_AT + CHANNELS]) sink.sample(new Int8Array(payload.subarray(at, at + CHANNELS)));
  };
  return {
    push(bytes) {
      rest = Buffer.concat([rest, bytes]);
      for (let found = readPacket(rest); found; found = readPacket(rest)) {
        rest = rest.subarray(found[1]);
        take(found[0]);
      }
      // No packet is this long, so what lies further back is noise.
      rest = rest.subarray(-128);
    },
  };
}

async function awaitPacket(
  link: Link,
  wanted: (packet: Packet) => boolean,
  complaint: string,
  timeoutMs = ANSWER_MS,
): Promise<Packet> {
  for (const deadline = performance.now() + timeoutMs; performance.now() < deadline; ) {
    const packet = await link.read(readPacket, { timeoutMs: deadline - performance.now(), complaint });
    if (wanted(packet)) return packet;
  }
  throw new MyographError('DEVICE', complaint);
}

async function connect({ port, armband }: Settings, session: Session): Promise<Acquisition> {
  const link = await session.openSerial({ port, baudRate: BAUD_RATE });
  const command = async (code: number, payload?: number[]): Promise<Packet> => {
    await link.write(encodePacket(code, payload));
    const complaint = `No Myo dongle answers on ${port}. Check the port, and close Myo Connect.`;
    return awaitPacket(link, (packet) => !packet.isEvent && packet.code === code, complaint);
  };
  const event = (code: number): Promise<Packet> =>
    awaitPacket(link, (packet) => packet.isEvent && packet.code === code, 'The Myo does not answer. Bring it closer.');

  // Another program, or we ourselves, may have left the dongle scanning or connected.
  await command(COMMANDS.endScan);
  for (const old of range(DONGLE_CONNECTIONS)) await command(COMMANDS.disconnect, [old]);
  await command(COMMANDS.scan, [1]);
  // After a loss only the same armband will do: another would be on another person.
  const wanted = armband?.toUpperCase() ?? session.memory.get('armband');
  const isWanted = (packet: Packet): boolean =>
    packet.code === EVENTS.scanned &&
    packet.payload.subarray(-MYO_SERVICE.length).equals(MYO_SERVICE) &&
    (!wanted || nameOf(addressIn(packet)) === wanted);
  const complaint = `The dongle finds no Myo${wanted ? ` with the address ${wanted}` : ''}. Move it to wake it, and unplug its charging cable.`;
  const address = addressIn(await awaitPacket(link, isWanted, complaint, SCAN_MS));
  if (!wanted) session.warn(`Using the Myo ${nameOf(address)}. If others are near, set the armband's address.`);
  session.memory.set('armband', nameOf(address));
  await command(COMMANDS.endScan);
  const connection = (await command(COMMANDS.connect, [...address, ...CONNECTION_TERMS])).payload.at(-1) ?? 0;
  await event(EVENTS.connected);

  const attribute = (handle: number, value: number[]): number[] => [connection, handle, 0, value.length, ...value];
  const setUp = [...EMG_HANDLES.map((handle) => attribute(handle + 1, [1, 0])), attribute(COMMAND_HANDLE, NEVER_SLEEP)];
  for (const payload of setUp) {
    await command(COMMANDS.write, payload);
    await event(EVENTS.written);
  }
  // Its answers are left to the decoder, since the first samples may come before them.
  await link.write(encodePacket(COMMANDS.write, attribute(COMMAND_HANDLE, STREAM_FILTERED_EMG)));
  return {
    link,
    bytesPerSample: 2 * CHANNELS,
    decoder: (sink) => myoDecoder(connection, sink),
    stop: () => link.write(encodePacket(COMMANDS.disconnect, [connection])),
  };
}

async function emulate(
  { port, armband = '02:00:00:00:00:01' }: Settings,
  session: Session,
  player: Player,
): Promise<never> {
  const link = await session.openSerial({ port, baudRate: BAUD_RATE });
  const address = Buffer.from(armband.replaceAll(':', ''), 'hex').reverse();
  const events = new Map([
    [COMMANDS.scan, encodePacket(EVENTS.scanned, [0xc4, 0, ...address, 0, 0xff, 18, 17, 6, ...MYO_SERVICE], true)],
    [COMMANDS.connect, encodePacket(EVENTS.connected, [0, 5, ...address, 0, 6, 0, 0x40, 0, 0, 0, 0xff], true)],
    [COMMANDS.write, encodePacket(EVENTS.written, [0, 0, 0, COMMAND_HANDLE, 0], true)],
  ]);
  let first: number[] = [];
  const encode = (codes: ArrayLike<number>, index: number): Buffer => {
    if (index % 2 === 0) first = Array.from(codes);
    const head = [0, EMG_HANDLES[(index >> 1) % EMG_HANDLES.length], 0, 1, 2 * CHANNELS];
    return index % 2 === 0
      ? Buffer.alloc(0)
      : encodePacket(EVENTS.value, [...head, ...first, ...Array.from(codes)], true);
  };
  for (;;) {
    const { code, payload } = await link.read(readPacket);
    if (code === COMMANDS.disconnect) player.pause();
    await link.write(Buffer.concat([encodePacket(code, [0, 0, 0]), events.get(code) ?? Buffer.alloc(0)]));
    if (code === COMMANDS.write && payload.subarray(4).equals(Buffer.from(STREAM_FILTERED_EMG)))
      player.play(link, encode);
  }
}

export const myo: Protocol = defineProtocol({
  title: 'Myo armband',
  hint: 'Through its own USB dongle, with Myo Connect closed. It gives 8 channels at 200 Hz, without a unit.',
  options,
  needs: 'port',
  defaults: {},
  format: () => ({
    channels: CHANNELS,
    rateHz: 200,
    unit: 'a.u.',
    unitsPerCode: 1,
    fullScale: 127,
    layout: { kind: 'ring', rows: 1, columns: CHANNELS, cells: range(CHANNELS) },
  }),
  connect,
  emulate,
});
