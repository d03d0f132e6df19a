// Pictures that follow a dialog's options, made by the code that the node itself runs.
import { range } from '../../../src/base/arrays';
import { messageOf } from '../../../src/base/errors';
import { optionsFromConfig } from '../../../src/base/options';
import { parseEdges } from '../../../src/graph/edge-list';
import { parseChannelMap } from '../../../src/graph/layouts';
import { type GraphOptions, graphSchema } from '../../../src/graph/options';
import { planGraph } from '../../../src/graph/plan';
import { magnitudeResponse } from '../../../src/signal/filters/design';
import { filterSchema } from '../../../src/signal/filters/options';
import { graphPicture } from '../charts/electrodes';
import { Plot, withUnit } from '../charts/plot';
import { html, setText } from '../dom';

export type Preview = (element: HTMLElement, t: Translate) => (values: OptionValues) => void;

const RATES_HZ = [200, 500, 1000, 2000, 2048, 4000];
const CHANNEL_COUNTS = [4, 8, 16, 32, 64, 128, 256];
const FLOOR_DB = -60;
const MAX_DRAWN_EDGES = 2048;

/** A dialog cannot know what signal will come, so the user says what to suppose. */
function supposition(values: number[], first: number, title: (value: number) => string): HTMLSelectElement {
  return html('select', {}, ...values.map((value) => new Option(title(value), String(value), false, value === first)));
}

/** `draw` returns its caption, or nothing where there is no picture. A refusal takes the picture's place. */
function framed(
  element: HTMLElement,
  menu: HTMLElement,
  picture: HTMLElement,
  draw: (values: OptionValues) => string | undefined,
): (values: OptionValues) => void {
  const caption = html('span');
  const complaint = html('p', { class: 'myograph-complaint' });
  element.append(html('figcaption', {}, caption, menu), picture, complaint);
  return (values) => {
    element.hidden = picture.hidden = false;
    try {
      const text = draw(values);
      element.hidden = text === undefined;
      setText(caption, text ?? '');
      setText(complaint, '');
    } catch (error) {
      picture.hidden = true;
      setText(caption, '');
      setText(complaint, messageOf(error));
    }
  };
}

export const filterResponse: Preview = (element, t) => {
  const rate = supposition(RATES_HZ, 2000, (hz) => t('preview.rate', { hz }));
  const scales = { y: { range: [FLOOR_DB, 6] as [number, number] } };
  const plot = new Plot({ heightPx: 150, series: [{}], x: withUnit('Hz'), y: { ...withUnit('dB'), size: 50 }, scales });
  return framed(element, rate, plot.element, (values) => {
    const sampleRate = Number(rate.value);
    const frequenciesHz = range(sampleRate / 2 + 1);
    const gains = magnitudeResponse(optionsFromConfig(filterSchema, values), sampleRate, frequenciesHz);
    if (!gains) return undefined;
    plot.draw([frequenciesHz, gains.map((gain) => Math.max(FLOOR_DB, 20 * Math.log10(gain)))]);
    return t('preview.response');
  });
};

/** How many channels the options themselves call for, if they do. */
function channelsNamedBy({ kind, channelMap, rows, columns, grids, edges }: GraphOptions): number | undefined {
  const upTo = (channels: number[]): number => channels.reduce((a, b) => Math.max(a, b), 0) + 1;
  if (kind === 'edges') return upTo(parseEdges(edges).flatMap(({ source, target }) => [source, target]));
  if (!['grid', 'distance', 'ring'].includes(kind)) return undefined;
  if (channelMap?.trim()) return upTo(parseChannelMap(channelMap).flat());
  return kind !== 'ring' && rows && columns ? rows * columns * grids : undefined;
}

export const graphLayout: Preview = (element, t) => {
  const count = supposition(CHANNEL_COUNTS, 32, (channels) => t('preview.channels', { channels }));
  const picture = html('div');
  return framed(element, count, picture, (values) => {
    const options = optionsFromConfig(graphSchema, values);
    if (options.kind === 'correlation' || options.kind === 'pruned') return undefined;
    const named = channelsNamedBy(options);
    count.hidden = named !== undefined;
    if (named !== undefined && named > Math.max(...CHANNEL_COUNTS)) return undefined;
    const { layout, edges, description } = planGraph(options, named ?? Number(count.value));
    const heaviest = edges.toSorted((a, b) => (b.weight ?? 1) - (a.weight ?? 1)).slice(0, MAX_DRAWN_EDGES);
    picture.replaceChildren(graphPicture(layout, heaviest, 400));
    return t(options.kind === 'auto' ? 'preview.guessed' : 'preview.edges', { description, edges: edges.length });
  });
};
