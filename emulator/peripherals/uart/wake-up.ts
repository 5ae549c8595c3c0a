import type { PartHost } from '../../core/peripheral';
import { HIGH } from '../../core/waveform';
import { EdgeListener, Wire } from '../../core/wire';
import type { UartRegisters } from './format';

/** Counts rising edges of RXD during light sleep. */
export class WakeUp {
  /** The RTC drives this high for the length of a light sleep. */
  readonly asleep: Wire;
  /** High from the waking edge until the sleep ends. */
  readonly request: Wire;
  /** The frames of what is typed during the sleep, when the receiver's own clock cannot pace them. */
  readonly typed: Wire;

  constructor(host: PartHost, regs: UartRegisters, lines: readonly Wire[]) {
    const state = host.keep({ edges: 0 });
    this.asleep = new Wire(host.sim);
    this.request = new Wire(host.sim);
    this.typed = new Wire(host.sim, HIGH);
    const listen = (listening: boolean): void => listeners.forEach((listener) => listener.listen(listening));
    const count = (level: number): void => {
      if (!level || ++state.edges <= regs.SLEEP_CONF.ACTIVE_THRESHOLD + 2) return;
      listen(false);
      regs.INT_RAW.WAKEUP = 1;
      host.update();
      this.request.set(true);
    };
    const listeners = [...lines, this.typed].map((line) => new EdgeListener(host.sim, line, count));
    this.asleep.onChange(() => {
      state.edges = 0;
      this.request.set(false);
      listen(this.asleep.level === 1);
    });
  }
}
