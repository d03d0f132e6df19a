// Keeps asking the gateway for the state, and knows when it is lost.
import { messageOf } from '../../../src/base/errors';
import { isPrompting, LOST_MS, type ScreenState } from '../state';
import { call, command, needsLogin, Refusal, SCREEN } from './gateway';

/** The pause between an answer and the next request, when something moves and when nothing does. */
const [BRISK_MS, CALM_MS, RETRY_MS] = [60, 250, 1000];
/** Kept for this tab of the browser, so that the page still leads after a reload. */
const LEADING = 'myograph-screen: leading';

export interface Watcher {
  wants(): { withSignal?: boolean; brisk?: boolean };
  show(state: ScreenState): void;
  lost(cause?: string): void;
  locked(): void;
}

export class Link {
  state?: ScreenState;
  /** Stop was pressed, and the gateway has not yet said that it has it. */
  stopOwed = false;
  /** When this page last started prompts, while they last. */
  private ledAt?: number;
  /** Absent while a request is under way. */
  private pause?: number;

  constructor(private readonly watcher: Watcher) {
    if (sessionStorage.getItem(LEADING)) this.lead();
    document.addEventListener('visibilitychange', () => this.refresh());
  }

  lead(): void {
    this.ledAt = performance.now();
    sessionStorage.setItem(LEADING, 'true');
  }

  /** If it does not arrive, it is sent again as soon as the gateway answers. */
  async stop(): Promise<void> {
    this.stopOwed = true;
    await command(this.state?.id, 'stop').then(
      () => {
        this.stopOwed = false;
      },
      () => undefined,
    );
  }

  refresh(): void {
    if (this.pause !== undefined) this.watch();
  }

  async watch(): Promise<void> {
    clearTimeout(this.pause);
    this.pause = undefined;
    const pauseMs = document.hidden && !this.stopOwed ? RETRY_MS : await this.ask();
    this.pause = window.setTimeout(() => this.watch(), pauseMs);
  }

  private async ask(): Promise<number> {
    const { withSignal, brisk } = this.watcher.wants();
    const [askedAt, leading] = [performance.now(), this.ledAt !== undefined];
    const overdue = window.setTimeout(() => this.watcher.lost(), LOST_MS);
    try {
      this.state = await call<ScreenState>(`${SCREEN}state`, { withSignal, leading });
      if (this.stopOwed) await this.stop();
    } catch (error) {
      if (needsLogin(error)) this.watcher.locked();
      else this.watcher.lost(error instanceof Refusal ? messageOf(error) : undefined);
      return RETRY_MS;
    } finally {
      clearTimeout(overdue);
    }
    const prompting = isPrompting(this.state.views);
    if (!prompting && askedAt > (this.ledAt ?? Infinity) + RETRY_MS) {
      this.ledAt = undefined;
      sessionStorage.removeItem(LEADING);
    }
    this.watcher.show(this.state);
    return brisk || prompting ? BRISK_MS : CALM_MS;
  }
}
