// A line chart that fits its container and follows the editor's theme.
import uPlot from 'uplot';
import { html } from '../dom';

/** Both can be told apart on light and dark backgrounds, and by colour-blind eyes. */
export const BLUE = '#3d8bd9';
export const ORANGE = '#e58a2b';

const themed = (name: string) => (): string =>
  getComputedStyle(document.body).getPropertyValue(`--red-ui-${name}`).trim();

export interface PlotOptions {
  heightPx: number;
  series: uPlot.Series[];
  x?: uPlot.Axis;
  y?: uPlot.Axis;
  scales?: uPlot.Scales;
}

export class Plot {
  readonly element = html('div', { class: 'myograph-plot' });
  private chart?: uPlot;

  constructor(private readonly options: PlotOptions) {
    this.element.style.height = `${options.heightPx}px`;
  }

  draw(data: uPlot.AlignedData): void {
    const size = { width: this.element.clientWidth, height: this.options.heightPx };
    if (size.width === 0) return;
    this.chart ??= this.create(size, data);
    if (this.chart.width !== size.width) this.chart.setSize(size);
    this.chart.setData(data);
  }

  private create(size: { width: number; height: number }, data: uPlot.AlignedData): uPlot {
    const { series, x, y, scales } = this.options;
    const axis: uPlot.Axis = {
      stroke: themed('secondary-text-color'),
      grid: { stroke: themed('secondary-border-color'), width: 1 },
      ticks: { show: false },
      font: '11px sans-serif',
      gap: 3,
    };
    return new uPlot(
      {
        ...size,
        padding: [8, 24, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { ...scales, x: { time: false, ...scales?.x } },
        axes: [
          { ...axis, size: 22, gap: 7, space: 52, ...x },
          { ...axis, size: 40, space: 24, ...y },
        ],
        series: [{}, ...series.map((line) => ({ stroke: BLUE, width: 1.5, points: { show: false }, ...line }))],
      },
      data,
      this.element,
    );
  }
}

/** Tick labels that carry their unit. */
export function withUnit(unit: string): uPlot.Axis {
  return { values: (_chart, ticks) => ticks.map((tick) => `${tick} ${unit}`) };
}
