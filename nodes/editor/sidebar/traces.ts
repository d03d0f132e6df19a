// A page of channels as traces, one under the other.
import { range } from '../../../src/base/arrays';
import { type ScopePicture, TRACES_PER_PAGE } from '../../scope/view';
import { BLUE, ORANGE, Plot, withUnit } from '../charts/plot';

const LANES = range(TRACES_PER_PAGE);

export class Traces {
  private shown = { firstChannel: 0, channel: 0, lanes: TRACES_PER_PAGE, seconds: 1 };
  private readonly plot = new Plot({
    heightPx: 220,
    series: LANES.map((lane) => ({
      width: 1,
      stroke: () => (this.shown.firstChannel + lane === this.shown.channel ? ORANGE : BLUE),
    })),
    x: withUnit('s'),
    y: {
      splits: () => range(this.shown.lanes).map((lane) => -lane),
      values: (_chart, ticks) => ticks.map((tick) => this.shown.firstChannel - tick + 1),
    },
    scales: { x: { range: () => [-this.shown.seconds, 0] }, y: { range: () => [0.4 - this.shown.lanes, 0.6] } },
  });
  readonly element = this.plot.element;

  /** `spacing` is the distance between two traces, in the signal's unit. */
  show({ traces, channel }: ScopePicture, spacing: number): void {
    const { firstChannel, values, seconds, stepSeconds } = traces;
    this.shown = { firstChannel, channel, lanes: values.length, seconds };
    const times = values[0].map((_, index, { length }) => (index + 1 - length) * stepSeconds);
    const lines = LANES.map((lane) => values[lane]?.map((value) => value / spacing - lane) ?? times.map(() => null));
    this.plot.draw([times, ...lines]);
  }
}
