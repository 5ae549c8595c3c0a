import type { PartHost } from '../../core/peripheral';
import type { Timer } from '../../core/scheduler';
import type { Ticks } from '../../core/time';
import type { UartRegisters } from './format';

/** Finds a run of one character with silence on both sides. */
export class AtPattern {
  private readonly state;
  private readonly silence: Timer;

  constructor(
    private readonly host: PartHost,
    private readonly regs: UartRegisters,
  ) {
    this.state = host.keep({ repeats: 0, lastEnd: -Infinity, gap: 0 });
    this.silence = host.timer(() => this.detect());
  }

  frameStarted(): void {
    this.state.gap = this.host.sim.now - this.state.lastEnd;
    this.silence.cancel();
  }

  /** `end` is when the frame's stop bits end. */
  frameEnded(byte: number, end: Ticks, bitTime: number): void {
    const { state } = this;
    const { AT_CMD_CHAR, AT_CMD_PRECNT, AT_CMD_POSTCNT, AT_CMD_GAPTOUT } = this.regs;
    const idleBits = Math.max(0, Math.round(state.gap / bitTime));
    state.lastEnd = end;
    if (byte !== AT_CMD_CHAR.AT_CMD_CHAR) state.repeats = 0;
    else if (state.repeats > 0 && idleBits < AT_CMD_GAPTOUT.RX_GAP_TOUT) state.repeats++;
    else state.repeats = idleBits >= AT_CMD_PRECNT.PRE_IDLE_NUM ? 1 : 0;
    if (state.repeats < Math.max(1, AT_CMD_CHAR.CHAR_NUM)) return;
    if (AT_CMD_POSTCNT.POST_IDLE_NUM === 0) this.detect();
    else this.silence.at(end + AT_CMD_POSTCNT.POST_IDLE_NUM * bitTime);
  }

  private detect(): void {
    this.state.repeats = 0;
    this.regs.INT_RAW.AT_CMD_CHAR_DET = 1;
  }
}
