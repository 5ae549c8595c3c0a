import type { Timer } from '../core/scheduler';
import type { Simulation } from '../core/simulation';
import { fromMilliseconds } from '../core/time';
import { HIGH, LOW } from '../core/waveform';
import type { Driver } from './net';
import type { ControlLines } from './serial-cable';

/** EN has a pull-up of 10 kilohms and a capacitor of 1 uF. */
const ENABLE_RISE = fromMilliseconds(10);
/**
 * A flashing tool passes through "both asserted" on its way from reset to download mode, and relies on EN rising too
 * slowly to notice. Over a network that step takes a tenth of a second or more.
 */
const ENABLE_RISE_WITH_BOTH = fromMilliseconds(500);

/** The two transistors of a development board: RTS alone pulls EN low, and DTR alone pulls GPIO0 low. */
export class ResetCircuit {
  private readonly state;
  private readonly rise: Timer;

  constructor(
    sim: Simulation,
    private readonly bootPin: Driver,
    private readonly onEnable: (isHigh: boolean) => void,
  ) {
    this.state = sim.keep({ isEnabled: true });
    this.rise = sim.timer(() => this.setEnable(true));
  }

  drive({ dtr, rts }: ControlLines): void {
    this.bootPin.drive(LOW, dtr && !rts ? HIGH : LOW);
    this.rise.cancel();
    if (rts && !dtr) this.setEnable(false);
    // At once, so that a chip that runs slower than the tool's clock does not miss the strap.
    else if (dtr && !rts) this.setEnable(true);
    else if (!this.state.isEnabled) this.rise.after(dtr ? ENABLE_RISE_WITH_BOTH : ENABLE_RISE);
  }

  private setEnable(isHigh: boolean): void {
    if (isHigh === this.state.isEnabled) return;
    this.state.isEnabled = isHigh;
    this.onEnable(isHigh);
  }
}
