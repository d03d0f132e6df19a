// emg-lsl-out: offers prompts, decisions or any text to other programs, as an LSL marker stream.
import { Type } from '@sinclair/typebox';
import { MyographError, messageOf } from '../../src/base/errors';
import { isRecord } from '../../src/base/json';
import { option } from '../../src/base/options';
import { LOOPBACK } from '../../src/devices/links/address';
import { markerStream, Outlet } from '../../src/devices/lsl/outlet';
import { lslClock, MAX_MARKER_BYTES } from '../../src/devices/lsl/samples';
import { ANY_ADDRESS } from '../../src/devices/lsl/udp';
import { type Behaviour, defineNode } from '../shared/define-node';

const RETRY_MS = 1000;

const schema = Type.Object({
  stream: option.text({
    title: 'Stream',
    description: 'The name by which other programs find it.',
    default: 'Myograph',
    pattern: '^[^\\x00-\\x1f]{1,200}$',
  }),
  content: option.choice(
    { gesture: "The gesture's name", json: 'The whole payload, as JSON' },
    { title: 'Send', default: 'gesture' },
  ),
  network: option.flag({
    title: 'Offer on the network',
    description:
      'Otherwise only programs on this computer see it. LSL has no passwords, so anyone on the network can read it.',
    default: false,
  }),
  port: Type.Optional(
    option.integer({
      title: 'Port',
      placeholder: 'First free from 16572',
      minimum: 1024,
      maximum: 65_535,
      advanced: true,
    }),
  ),
});

function markerFor(payload: unknown, asJson: boolean): string {
  if (typeof payload === 'string' || typeof payload === 'number') return String(payload);
  if (isRecord(payload) && (payload.kind === 'prompt' || payload.kind === 'decision')) {
    // A prompt has no gesture once the protocol is over, and an empty marker says so.
    const { gesture = '' } = payload;
    try {
      if (typeof gesture === 'string') return asJson ? JSON.stringify(payload) : gesture;
    } catch {
      // Refused below.
    }
  }
  throw new MyographError(
    'BAD_INPUT',
    'This node cannot use msg.payload. Send a prompt from emg-cue, a decision from emg-decision, or text.',
  );
}

export = defineNode({
  type: 'emg-lsl-out',
  schema,
  create(host, { stream, content, network, port }): Behaviour {
    let outlet: Outlet | undefined;
    let last: { text: string; time: number } | undefined;
    let retry: NodeJS.Timeout | undefined;
    let reported = '';
    const showInlets = (count: number): void =>
      host.status(count > 0 ? 'green' : 'grey', count > 0 ? `${count} listening` : 'nobody listening');
    const open = async (): Promise<void> => {
      try {
        outlet = await Outlet.open({
          // The node's id outlasts a deploy, so that inlets find the stream again.
          stream: markerStream(stream, `myograph-${host.node.id}`),
          host: network ? ANY_ADDRESS : LOOPBACK,
          port,
          warn: (text) => host.notify(text),
          onInlets: showInlets,
        });
        if (last) outlet.mark(last.text, last.time);
        showInlets(0);
      } catch (error) {
        if (messageOf(error) !== reported) host.fail(error);
        reported = messageOf(error);
        retry = setTimeout(() => (opening = open()), RETRY_MS);
      }
    };
    let opening = open();
    return {
      other({ payload }) {
        const text = markerFor(payload, content === 'json');
        if (Buffer.byteLength(text) > MAX_MARKER_BYTES) {
          throw new MyographError('LIMIT', `A marker holds at most ${MAX_MARKER_BYTES} bytes. Send less.`);
        }
        last = { text, time: lslClock() };
        outlet?.mark(text, last.time);
      },
      async close() {
        clearTimeout(retry);
        await opening;
        clearTimeout(retry);
        await outlet?.close();
      },
    };
  },
});
