// CNN-MSTGCN, and the trainer options that only it takes.
import type { NetworkEntry } from './network';

export const mstgcnNetworks: Record<string, NetworkEntry> = {};

export const mstgcnOptions = {};
