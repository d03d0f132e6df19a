// Measures the rate at which samples arrive. Whole frames that go missing show nowhere else.

const SPAN_MS = 2000;
const TOLERANCE = 0.05;
/** A stall of this machine makes one span slow and the next fast, so only a run on one side counts. */
const SPANS_TO_WARN = 3;

export class RateMeter {
  measuredHz?: number;
  private since?: number;
  private samples = 0;
  /** Spans in a row that were too fast, or if negative, too slow. */
  private run = 0;

  constructor(private readonly expectedHz: number) {}

  get isOff(): boolean {
    return Math.abs(this.run) >= SPANS_TO_WARN;
  }

  count(samples: number, atMs: number): void {
    this.since ??= atMs;
    if (atMs === this.since) return;
    this.samples += samples;
    if (atMs - this.since < SPAN_MS) return;
    this.measuredHz = (1000 * this.samples) / (atMs - this.since);
    const error = this.measuredHz / this.expectedHz - 1;
    const side = Math.abs(error) > TOLERANCE ? Math.sign(error) : 0;
    this.run = side === Math.sign(this.run) ? this.run + side : side;
    this.since = atMs;
    this.samples = 0;
  }
}
