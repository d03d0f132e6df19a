// The Signal tab: traces, activity on the electrodes, a spectrum, and what is wrong with which channel.

import type { BadElectrode } from '../../../src/signal/prediction';
import type { Quality } from '../../../src/signal/quality';
import { type Mismatches, type ScopePicture, TRACES_PER_PAGE } from '../../scope/view';
import { ORANGE, Plot, withUnit } from '../charts/plot';
import { button, type Child, drawnFrom, html, icon, setText } from '../dom';
import { electrodeNotes } from './guard-notes';
import { HeatMap } from './heat-map';
import { type GoTo, LIVE_PAUSE_MS, nextStep, note, type Panel, section, type Watched } from './panel';
import { channelList, duration, t } from './text';
import { Traces } from './traces';

const SILENCE_MS = 1500;
/** The scale rises at once and falls by this much with each picture, so that rest looks like rest. */
const SCALE_DECAY = 0.995;
const PEAKS_PER_RMS = 5;

function adviceOn([quality, leftOut]: [Quality | undefined, BadElectrode[]]): Child[] {
  if (!quality) return [note('plain', t('signal.judging'))];
  const found = Object.entries(quality.faults).filter(([, channels]) => channels.length > 0);
  if (found.length + leftOut.length === 0) return [note('good', icon('check'), ' ', t('signal.allGood'))];
  const faults = found.map(([fault, channels]) => {
    const values = { hz: quality.mainsHz, channels: channelList(channels) };
    const title = html('strong', {}, t(`faults.${fault}.title`, values));
    return note('warning', title, ' ', t(`faults.${fault}.advice`, values));
  });
  return [...faults, ...electrodeNotes(leftOut)];
}

function mismatchNotes(mismatches: Mismatches): Child[] {
  return Object.entries(mismatches).map(([kind, values]) =>
    note('warning', html('strong', {}, t(`signal.${kind}.title`, values)), ' ', t(`signal.${kind}.advice`, values)),
  );
}

export class SignalPanel implements Panel {
  readonly types: Panel['types'] = ['emg-scope', 'emg-classifier'];
  readonly pauseMs = LIVE_PAUSE_MS;
  readonly focus = { channel: 0 };
  readonly element: HTMLElement;
  private channels = 1;
  private scale = { of: '', rms: 0 };
  private readonly state = html('div');
  private readonly mismatches = html('div');
  private readonly summary = html('span');
  private readonly pager = html('span', { class: 'myograph-pager' });
  private readonly traceCaption = html('p', { class: 'myograph-caption' });
  private readonly heatCaption = html('p', { class: 'myograph-caption' });
  private readonly spectrumCaption = html('p', { class: 'myograph-caption' });
  private readonly advice = html('div');
  private readonly pictures: HTMLElement;
  private readonly traces = new Traces();
  private readonly heatMap = new HeatMap((channel) => this.choose(channel));
  private readonly spectrum = new Plot({ heightPx: 110, series: [{ stroke: ORANGE }], x: withUnit('Hz') });
  private readonly showState = drawnFrom(this.state, (text?: string) => [text && note('warning', text)]);
  private readonly showMismatches = drawnFrom(this.mismatches, mismatchNotes);
  private readonly showAdvice = drawnFrom(this.advice, adviceOn);

  constructor(goTo: GoTo) {
    for (const [name, step] of Object.entries({ up: -TRACES_PER_PAGE, down: TRACES_PER_PAGE })) {
      const turn = button(() => this.choose(this.focus.channel + step), icon(`chevron-${name}`));
      turn.classList.add('red-ui-button-small');
      turn.title = t(`signal.${name}`);
      this.pager.append(turn);
    }
    const heading = html('div', { class: 'myograph-spread' }, this.summary, this.pager);
    this.pictures = html(
      'div',
      {},
      html('section', {}, heading, this.traces.element, this.traceCaption),
      section(t('signal.activity'), this.heatMap.element, this.heatCaption),
      section(t('signal.quality'), this.advice),
      nextStep('calibrate', goTo),
      section(t('signal.spectrum'), this.spectrum.element, this.spectrumCaption),
    );
    this.element = html('div', {}, this.state, this.mismatches, this.pictures);
  }

  show({ 'emg-scope': scope, 'emg-classifier': classifier }: Watched): void {
    const { picture, interruption, mismatches = {} } = scope?.view ?? {};
    const silentMs = picture?.silentMs ?? 0;
    const silence = silentMs > SILENCE_MS ? t('signal.silent', { time: duration(silentMs / 1000) }) : undefined;
    this.showState(interruption ?? (picture ? silence : t('signal.waiting')));
    this.showMismatches(mismatches);
    this.pictures.hidden = !picture;
    // A classifier on another tab is likely to have another source.
    const leftOut = classifier?.node.flow === scope?.node.flow ? classifier?.view.badElectrodes : undefined;
    this.showAdvice([picture?.quality, leftOut ?? []]);
    if (picture) this.draw(picture, `${scope?.node.id} ${picture.channels} ${picture.unit}`);
  }

  private choose(channel: number): void {
    this.focus.channel = Math.max(0, Math.min(this.channels - 1, channel));
  }

  private draw(picture: ScopePicture, source: string): void {
    const { channels, sampleRate, levels, spectrum, channel, label } = picture;
    const unit = picture.unit.replace('uV', 'µV');
    // Not the greatest level, or one wild channel would flatten all the others.
    const high = levels.toSorted((a, b) => a - b)[Math.floor(0.9 * (channels - 1))] || Math.max(...levels);
    const rms = Math.max(high, source === this.scale.of ? SCALE_DECAY * this.scale.rms : 0);
    this.scale = { of: source, rms };
    const fullScale = rms || 1;
    const amount = (value: number): string => `${Number(value.toPrecision(2))} ${unit}`;

    this.channels = channels;
    this.pager.hidden = channels <= TRACES_PER_PAGE;
    const summary = t('signal.summary', { channels, hz: Math.round(sampleRate) });
    setText(this.summary, label === undefined ? summary : `${summary} · ${label}`);
    this.traces.show(picture, PEAKS_PER_RMS * fullScale);
    setText(this.traceCaption, t('signal.spacing', { amount: amount(PEAKS_PER_RMS * fullScale) }));
    this.heatMap.show(picture, fullScale);
    setText(this.heatCaption, t('signal.heat', { amount: amount(fullScale) }));
    this.spectrum.draw([spectrum.densityDb.map((_, bin) => bin * spectrum.stepHz), spectrum.densityDb]);
    setText(this.spectrumCaption, t('signal.density', { channel: channel + 1, unit }));
  }
}
