// What OT Bioelettronica's amplifiers share: their electrode grids, and how their wireless ones call in.
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { NO_ELECTRODE } from '../../signal/channel-list';
import type { Layout } from '../../signal/graph-types';
import { describeEndpoint, type Endpoint } from '../links/address';
import type { Link } from '../links/link';
import type { Session } from '../session';
import { refuseOption } from './common-options';

/** A wireless amplifier tries again every few seconds. */
const CALL_MS = 5000;

/** `channelAt` counts from 0. The numbering is that of the openhdemg and MUedit toolboxes. */
const GRIDS = {
  // Down one column and up the next, from a corner without an electrode.
  '13x5': {
    rows: 13,
    columns: 5,
    electrodes: 64,
    channelAt: (row: number, column: number) => 13 * column + (column % 2 === 0 ? row : 12 - row) - 1,
  },
  '8x8': { rows: 8, columns: 8, electrodes: 64, channelAt: (row: number, column: number) => 8 * column + 7 - row },
  '8x4': { rows: 8, columns: 4, electrodes: 32, channelAt: (row: number, column: number) => 8 * column + 7 - row },
};

export const DETECTION_MODES = { monopolar: 'Monopolar', differential: 'Differential', bipolar: 'Bipolar' };

export const otbOptions = {
  grid: option.choice(
    {
      none: 'None of these',
      '13x5': '13 x 5 (GR04MM1305, GR08MM1305)',
      '8x8': '8 x 8 (GR10MM0808)',
      '8x4': '8 x 4 (GR10MM0804)',
    },
    {
      title: 'Electrode grid',
      description: 'The scope and the graph then know where each channel lies.',
      default: 'none',
    },
  ),
  detection: option.choice(DETECTION_MODES, { title: 'Detection', default: 'monopolar', advanced: true }),
};

/** Several grids lie one below the other, with an empty row between, so that they do not become neighbours. */
export function gridLayout({
  grid,
  channels,
}: {
  grid: keyof typeof GRIDS | 'none';
  channels: number;
}): Layout | undefined {
  if (grid === 'none') return undefined;
  const { rows, columns, electrodes, channelAt } = GRIDS[grid];
  if (channels % electrodes !== 0) {
    refuseOption(
      `A grid of ${grid} has ${electrodes} electrodes, so ${channels} channels do not fill it. Correct the channels or the grid.`,
    );
  }
  const allRows = (channels / electrodes) * (rows + 1) - 1;
  const cells = range(allRows).flatMap((place) => {
    const [first, row] = [Math.floor(place / (rows + 1)) * electrodes, place % (rows + 1)];
    return range(columns).map((column) =>
      row === rows || channelAt(row, column) < 0 ? NO_ELECTRODE : first + channelAt(row, column),
    );
  });
  return { kind: 'grid', rows: allRows, columns, cells };
}

export const LISTENING_HINT =
  "It calls this computer over Wi-Fi. Type this computer's address on that network, or 0.0.0.0 to listen on every network.";

/** After a loss only the same amplifier will do: another would be on another person. */
export async function awaitCall(
  device: string,
  endpoint: Endpoint,
  silenceMs: number,
  session: Session,
): Promise<Link> {
  const link = await session.accept(endpoint, {
    timeoutMs: Math.max(CALL_MS, silenceMs),
    complaint: `No ${device} has called ${describeEndpoint(endpoint)}. Switch it on, and check the Wi-Fi and the firewall.`,
  });
  const known = session.memory.get('caller') ?? link.name;
  session.memory.set('caller', known);
  if (link.name === known) return link;
  throw new MyographError(
    'DEVICE',
    `A ${device} calls from ${link.name}, but the one in use was ${known}. To take it, stop and start this node.`,
  );
}
