// What emg-scope shows in the sidebar. Channels count from 0.
import type { Layout } from '../../src/signal/graph-types';
import type { Quality } from '../../src/signal/quality';

/** How many channels are drawn as traces at a time. */
export const TRACES_PER_PAGE = 8;

export interface ScopePicture {
  channels: number;
  sampleRate: number;
  unit: string;
  label?: string;
  /** How long ago the last sample came. */
  silentMs: number;
  /** The channel that the spectrum is of. The traces are the page that holds it. */
  channel: number;
  traces: {
    firstChannel: number;
    seconds: number;
    /** The time from one value to the next. */
    stepSeconds: number;
    /** [channel][least and greatest of each stretch in turn], less the channel's offset and drift, oldest first. */
    values: number[][];
  };
  layout: Layout;
  /** Each channel's recent RMS. */
  levels: number[];
  spectrum: { stepHz: number; densityDb: number[] };
  /** Absent until there is enough signal to judge. */
  quality?: Quality;
}

/** Each is absent while the signal agrees with the flow. */
export interface Mismatches {
  rate?: { measuredHz: number; statedHz: number };
  /** `filter` is the name of a notch on the scope's tab. */
  mains?: { measuredHz: number; notchHz: number; filter: string };
}

export interface ScopeView {
  mismatches: Mismatches;
  /** Absent until signal has come. */
  picture?: ScopePicture;
  /** Why the source has lost its device, while it has. */
  interruption?: string;
}
