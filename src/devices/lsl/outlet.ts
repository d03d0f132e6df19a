// Offers a stream to LSL inlets.
import { randomUUID } from 'node:crypto';
import type { Socket as UdpSocket } from 'node:dgram';
import type { Server, Socket } from 'node:net';
import { hostname } from 'node:os';
import { describeEndpoint } from '../links/address';
import type { Link } from '../links/link';
import { cannotListen, linkOver, listen } from '../links/tcp';
import { announce, answerQuestions } from './responder';
import { encodeSample, lslClock, testSamples } from './samples';
import { matchesQuery, propertiesOf, type StreamInfo, streamXml } from './stream-info';
import { bindUdp, OUTLET_PORTS } from './udp';

const MAX_CONNECTIONS = 64;
/** An inlet that leaves this much unread is dropped. */
const MAX_UNSENT_BYTES = 4 * 2 ** 20;
const REQUEST = { timeoutMs: 5000, complaint: 'The inlet did not finish its request.' };

export interface OutletOptions {
  stream: Pick<StreamInfo, 'name' | 'type' | 'format' | 'channels' | 'rateHz' | 'sourceId' | 'units'>;
  /** The address of this computer to listen on. Without a port, the first that is free of LSL's own. */
  host: string;
  port?: number;
  warn(text: string): void;
  /** Called whenever an inlet has come or gone. */
  onInlets?(count: number): void;
}

export function markerStream(name: string, sourceId: string): OutletOptions['stream'] {
  return { name, type: 'Markers', format: 'string', channels: 1, rateHz: 0, sourceId, units: [] };
}

/** Samples go by TCP and questions by UDP, on the same port number. */
async function takePort(host: string, ports: number[]): Promise<{ port: number; server: Server; udp: UdpSocket }> {
  let fault: unknown;
  for (const port of ports) {
    let server: Server | undefined;
    try {
      server = await listen({ host, port });
      const udp = await bindUdp(host, port).catch((error: unknown) =>
        Promise.reject(cannotListen({ host, port }, error)),
      );
      return { port, server, udp };
    } catch (error) {
      server?.close();
      fault = error;
    }
  }
  throw fault;
}

export class Outlet {
  private readonly links = new Set<Link>();
  private readonly inlets = new Map<Link, Socket>();
  private readonly properties: Record<string, string | number>;
  private lastMarker?: Buffer;
  private withdraw?: () => Promise<void>;
  private closing?: Promise<void>;

  private constructor(
    private readonly options: OutletOptions,
    readonly port: number,
    private readonly server: Server,
    private readonly udp: UdpSocket,
  ) {
    const info = { ...options.stream, uid: randomUUID(), hostname: hostname(), dataPort: port, servicePort: port };
    this.properties = propertiesOf(info, lslClock());
    answerQuestions(udp, [this.properties]);
    server.maxConnections = MAX_CONNECTIONS;
    server.on('error', (error) => options.warn(cannotListen({ host: options.host, port }, error).message));
    server.on('connection', (socket) => void this.attend(socket));
  }

  static async open(options: OutletOptions): Promise<Outlet> {
    const { port, server, udp } = await takePort(options.host, options.port ? [options.port] : OUTLET_PORTS);
    const outlet = new Outlet(options, port, server, udp);
    outlet.withdraw = await announce(outlet.properties, options.host, options.warn);
    return outlet;
  }

  /** Sends encoded samples. Resolves when every inlet's socket has taken them. */
  async write(bytes: Buffer | string): Promise<void> {
    const writes = [...this.inlets].map(([link, socket]) =>
      socket.writableLength > MAX_UNSENT_BYTES ? link.close() : link.write(bytes),
    );
    await Promise.allSettled(writes);
  }

  /** An inlet that comes later gets the last marker first, so that it knows where things stand. */
  mark(text: string, time: number = lslClock()): void {
    this.lastMarker = encodeSample('string', [text], time);
    void this.write(this.lastMarker);
  }

  close(): Promise<void> {
    this.closing ??= (async (): Promise<void> => {
      this.server.close();
      this.udp.close();
      await Promise.all([this.withdraw?.(), ...[...this.links].map((link) => link.close())]);
    })();
    return this.closing;
  }

  private async attend(socket: Socket): Promise<void> {
    const link = linkOver(socket, describeEndpoint({ host: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 }));
    this.links.add(link);
    // Whatever goes wrong with one inlet ends only its own connection.
    await this.serve(link, socket).catch(() => undefined);
    if (this.inlets.delete(link) && !this.closing) this.options.onInlets?.(this.inlets.size);
    await link.close();
    this.links.delete(link);
  }

  private async serve(link: Link, socket: Socket): Promise<void> {
    const { properties, options } = this;
    const [method, uid = properties.uid] = (await link.readText('\r\n', REQUEST)).trim().split(' ');
    if (method === 'LSL:fullinfo') return link.write(Buffer.from(streamXml(properties, options.stream.units)));
    if (method === 'LSL:shortinfo') {
      const matches = matchesQuery(properties, await link.readText('\r\n', REQUEST));
      return link.write(Buffer.from(matches ? streamXml(properties) : ''));
    }
    if (!/^LSL:streamfeed\/1[1-9]\d$/.test(method)) return link.write('LSL/110 505 Version not supported');
    if (uid !== properties.uid) return link.write('LSL/110 404 Not found');
    await link.readText('\r\n\r\n', REQUEST);
    const head = `LSL/110 200 OK\r\nUID: ${uid}\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n`;
    socket.write(Buffer.concat([Buffer.from(head), testSamples(options.stream), this.lastMarker ?? Buffer.alloc(0)]));
    this.inlets.set(link, socket);
    options.onInlets?.(this.inlets.size);
    return link.consume(() => undefined);
  }
}
