// The sidebar's words, from nodes/admin/locales, and how it writes numbers.

export const PLUGIN = 'myograph-sidebar';

export const t: Translate = (key, values) => RED._(`@myograph/node-red/${PLUGIN}:${key}`, values);

/** Rounds down, so that 100 % means no mistake. */
export function percent(fraction: number): string {
  return `${Math.floor(1000 * fraction + 1e-9) / 10} %`;
}

export function duration(seconds: number): string {
  if (seconds < 90) return t('seconds', { n: Math.ceil(seconds) });
  return t('minutes', { n: Math.round(seconds / 60) });
}

export function dateAndTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** [0, 1, 2, 6] becomes "1–3, 7". */
export function channelList(channels: number[]): string {
  const starts = channels.filter((channel) => !channels.includes(channel - 1));
  const ends = channels.filter((channel) => !channels.includes(channel + 1));
  return starts.map((start, run) => (start === ends[run] ? start + 1 : `${start + 1}–${ends[run] + 1}`)).join(', ');
}
