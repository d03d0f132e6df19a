// Shows in the dialog of emg-recording how its file is read, and lets the user correct channels, label and pattern there.
import { messageOf } from '../../../src/base/errors';
import { rangesOf } from '../../../src/recordings/column-ranges';
import type { RecordingPreview, Trace } from '../../../src/recordings/preview';
import type { ColumnChoice } from '../../../src/recordings/recording';
import { button, type Child, html, svg } from '../dom';
import { post } from '../requests';
import type { Preview } from './previews';

const TYPING_PAUSE_MS = 350;
const MAX_ROWS = 300;
const MAX_LABELS = 24;

/** As if the user had typed it. */
function setOptions(values: Record<string, string>): void {
  for (const [name, value] of Object.entries(values)) {
    const field = document.getElementById(`myograph-option-${name}`) as HTMLInputElement;
    field.value = value;
    field.dispatchEvent(new Event('input', { bubbles: true }));
  }
}

function facts({ summary, partial }: RecordingPreview, t: Translate): Child {
  if (!summary) return undefined;
  const { format, files, channels, unit, sampleRate, samples, gaps, subjects, repetitions } = summary;
  const labels = Object.keys(summary.labels);
  const length = sampleRate ? `${Number((samples / sampleRate).toFixed(2))} s` : t('preview.samples', { samples });
  const rows: Record<string, Child> = {
    format: files > 1 ? t('preview.files', { format, files }) : format,
    channels: t('preview.channelCount', { channels, unit }),
    rate: sampleRate ? `${sampleRate} Hz` : html('span', { class: 'myograph-complaint' }, t('preview.noRate')),
    length: partial ? t('preview.partial', { length }) : length,
    gaps: gaps > 0 && String(gaps),
    labels:
      labels.length > 0
        ? labels.slice(0, MAX_LABELS).join(', ') + (labels.length > MAX_LABELS ? ', …' : '')
        : t('preview.none'),
    subjects: (files > 1 || subjects.length > 1) && String(subjects.length),
    repetitions: repetitions.length > 0 && String(repetitions.length),
  };
  const shown = Object.entries(rows).filter(([, value]) => value);
  return html(
    'dl',
    {},
    ...shown.flatMap(([name, value]) => [html('dt', {}, t(`preview.${name}`)), html('dd', {}, value)]),
  );
}

function tracePicture({ levels }: Trace): SVGElement {
  const points = levels.map((level, index) => `${index >> 1},${100 - level}`).join(' ');
  const viewBox = `0 -5 ${Math.max(1, levels.length / 2 - 1)} 110`;
  return svg('svg', { viewBox, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, svg('polyline', { points }));
}

function columnList({ names, channels, label }: ColumnChoice, traces: Trace[], t: Translate): HTMLElement {
  const ticked = new Set(channels);
  const rows = names.slice(0, MAX_ROWS).map((name, column) => {
    const box = html('input', { type: 'checkbox' });
    box.checked = ticked.has(column);
    box.addEventListener('change', () => {
      if (!ticked.delete(column)) ticked.add(column);
      // An empty option would mean that all are detected again.
      if (ticked.size === 0) box.checked = ticked.add(column).has(column);
      else setOptions({ columns: rangesOf([...ticked].sort((a, b) => a - b)) });
    });
    const trace = traces[channels.indexOf(column)];
    const role = !ticked.has(column) && t(column === label ? 'preview.isLabel' : 'preview.leftOut');
    const span = trace && [trace.lowest, trace.highest].map((value) => Number(value.toPrecision(3))).join(' … ');
    return html(
      'label',
      { title: name },
      box,
      html('span', {}, name),
      trace ? tracePicture(trace) : html('small', {}, role),
      html('small', {}, span),
    );
  });
  return html('div', { class: 'myograph-columns' }, ...rows);
}

function labelMenu({ names, channels, label, mayHoldLabels }: ColumnChoice, values: OptionValues, t: Translate): Child {
  if (!mayHoldLabels && !values.labelColumn) return undefined;
  const choices = names.slice(0, MAX_ROWS).map((name, column) => new Option(name, String(column + 1)));
  const menu = html(
    'select',
    {},
    new Option(t('preview.detect'), ''),
    new Option(t('preview.none'), 'none'),
    ...choices,
  );
  const chosen = values.labelColumn && label !== undefined ? String(label + 1) : String(values.labelColumn);
  if (![...menu.options].some(({ value }) => value === chosen)) menu.append(new Option(chosen, chosen));
  menu.value = chosen;
  menu.addEventListener('change', () => {
    // A model must not find the label among its channels.
    const others = channels.filter((column) => String(column + 1) !== menu.value);
    setOptions({ labelColumn: menu.value, ...(values.columns && others.length > 0 && { columns: rangesOf(others) }) });
  });
  return html('label', {}, t('preview.labelColumn'), menu);
}

export const recordingPreview: Preview = (element, t) => {
  const [top, list, bottom] = [html('div', { 'aria-live': 'polite' }), html('div'), html('div')];
  element.classList.add('myograph-reading');
  element.append(html('figcaption', {}, t('preview.title')), top, list, bottom);
  let [asked, listedPath] = ['', ''];
  let timer: number | undefined;

  function show(preview: RecordingPreview, values: OptionValues): void {
    const { choice, traces, traceSamples, refusal, notes, pattern, summary } = preview;
    top.replaceChildren(html('div', {}, facts(preview, t), html('p', { class: 'myograph-complaint' }, refusal)));
    // After a refusal the columns stay, so that the tick that caused it can be taken back.
    if (choice || listedPath !== values.path) {
      const scrolled = listedPath === values.path ? (list.lastElementChild?.scrollTop ?? 0) : 0;
      const isSecond = traceSamples === Math.ceil(summary?.sampleRate ?? 0);
      const hint = html(
        'p',
        { class: 'myograph-hint' },
        t(isSecond ? 'preview.firstSecond' : 'preview.firstSamples', { samples: traceSamples }),
      );
      list.replaceChildren(...(choice ? [hint, columnList(choice, traces, t)] : []));
      list.lastElementChild?.scrollTo(0, scrolled);
      listedPath = String(values.path);
    }
    const corrections = [
      labelMenu(choice ?? { names: [], channels: [] }, values, t),
      Boolean(values.columns) && button(() => setOptions({ columns: '' }), t('preview.detectChannels')),
      pattern !== undefined && button(() => setOptions({ pattern }), t('preview.usePattern')),
    ];
    bottom.replaceChildren(
      html('div', { class: 'myograph-corrections' }, ...corrections),
      ...notes.map((note) => html('p', { class: 'myograph-hint' }, note)),
    );
  }

  async function load(values: OptionValues, key: string): Promise<void> {
    const preview = await post<RecordingPreview>('recording-preview', values).catch(
      (error: unknown): RecordingPreview => ({
        refusal: messageOf(error),
        partial: false,
        notes: [],
        traces: [],
        traceSamples: 0,
      }),
    );
    if (key !== asked) return;
    show(preview, values);
    element.ariaBusy = 'false';
  }

  return (values) => {
    const key = JSON.stringify(values);
    element.hidden = !values.path;
    if (key === asked) return;
    window.clearTimeout(timer);
    element.ariaBusy = 'true';
    if (values.path) timer = window.setTimeout(() => load(values, key), asked ? TYPING_PAUSE_MS : 0);
    asked = key;
  };
};
