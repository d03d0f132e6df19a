// The networks that work along time, and the trainer options that only they take.
import type { NetworkEntry } from './network';

export const temporalNetworks: Record<string, NetworkEntry> = {};

export const temporalOptions = {};
