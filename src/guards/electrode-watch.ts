// Follows one channel's symptoms over time, and says when it has gone bad and when it has recovered.
import type { ElectrodeFault } from '../signal/prediction';
import { SPAN_MS } from './reading';
import type { Symptoms } from './symptoms';

const PROOF_MS = 100;
/** So one reading is never proof. */
const STRONGEST_SYMPTOM = 1.5;
/** How fast evidence fades while the fault could not show, and how much a reading that speaks against it weighs. */
const HIDDEN_FADING = 0.002;
const CONTRARY_WEIGHT = 0.25;
const RECOVERY_MS = 1000;
/** Each relapse doubles the time to recover, up to this, so that a loose contact does not come and go. */
const LONGEST_RECOVERY_MS = 8000;
/** A difference in log level that chance does not give. */
const CLEAR_CHANGE = 0.4;

/** `hidden`: the fault would not show now, as a contraction hides noise and rest hides a dead channel. */
type Outlook = 'refuted' | 'hidden' | 'open';

/** The evidence for one kind of fault. */
class Suspicion {
  bad = false;
  private evidenceMs = 0;
  private healthyMs = 0;
  private recoveryMs = RECOVERY_MS;

  get raised(): boolean {
    return this.bad || this.evidenceMs > 0;
  }

  update(symptom: number, outlook: Outlook, elapsedMs: number): void {
    if (symptom > 0) {
      this.evidenceMs = Math.min(PROOF_MS, this.evidenceMs + Math.min(symptom, STRONGEST_SYMPTOM) * elapsedMs);
      this.healthyMs = Math.max(0, this.healthyMs - elapsedMs);
      this.bad ||= this.evidenceMs === PROOF_MS;
    } else if (outlook === 'refuted') this.refute(elapsedMs);
    else {
      const rate = outlook === 'hidden' ? -HIDDEN_FADING : CONTRARY_WEIGHT * symptom;
      this.evidenceMs = Math.max(0, this.evidenceMs + rate * elapsedMs);
    }
  }

  private refute(elapsedMs: number): void {
    this.evidenceMs = 0;
    if (!this.bad) return;
    this.healthyMs += elapsedMs;
    if (this.healthyMs < this.recoveryMs) return;
    this.bad = false;
    this.healthyMs = 0;
    this.recoveryMs = Math.min(LONGEST_RECOVERY_MS, 2 * this.recoveryMs);
  }
}

/** A hard contraction may touch the converter's limit, so only clipping that lasts counts. */
const CLIPPING_MS = 750;
/** The filters ring for a while after an electrode is back. */
const FLAG_HOLD_MS = 500;
const HUM_SHARE = 0.4;

export class ElectrodeWatch {
  private readonly loud = new Suspicion();
  private readonly quiet = new Suspicion();
  private noiseLevel = 0;
  private wasSilent = false;
  private humming = false;
  private clippedMs = 0;
  private flag?: { fault: ElectrodeFault; leftMs: number };

  get fault(): ElectrodeFault | undefined {
    if (this.flag) return this.flag.fault;
    if (this.quiet.bad) return 'flat';
    if (this.loud.bad) return this.humming ? 'hum' : 'noise';
    return undefined;
  }

  /** What the board says of a window. */
  noteFlags(leadOff: boolean, clipped: boolean, elapsedMs: number): void {
    this.clippedMs = clipped ? this.clippedMs + elapsedMs : 0;
    if (leadOff) this.flag = { fault: 'leadOff', leftMs: FLAG_HOLD_MS };
    else if (this.clippedMs >= CLIPPING_MS) this.flag = { fault: 'clipping', leftMs: FLAG_HOLD_MS };
    else if (this.flag && this.flag.leftMs > elapsedMs) this.flag.leftMs -= elapsedMs;
    else this.flag = undefined;
  }

  noteSymptoms({ loud, quiet, activity }: Symptoms, level: number, hum: number, elapsedMs: number): void {
    if (loud > 0) {
      const weight = this.loud.raised ? Math.min(1, elapsedMs / SPAN_MS) : 1;
      this.noiseLevel += weight * (level - this.noiseLevel);
      this.humming = hum > HUM_SHARE;
    }
    // Noise can only add, so a channel that falls clearly below it is rid of it.
    const overNoise = level - this.noiseLevel;
    const outlook = overNoise < -CLEAR_CHANGE ? 'refuted' : overNoise > CLEAR_CHANGE ? 'hidden' : 'open';
    this.loud.update(loud, outlook, elapsedMs);
    // A dead channel may keep the amplifier's noise, and look like rest. One that was silent has no such excuse.
    this.wasSilent = activity === 'silent' || (this.wasSilent && this.quiet.raised);
    const responds = activity === 'working' || (activity === 'resting' && this.wasSilent);
    this.quiet.update(quiet, responds ? 'refuted' : 'hidden', elapsedMs);
  }
}
