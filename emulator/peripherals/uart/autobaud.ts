import { UART_REGISTERS } from '../../chip/registers/uart';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { FilteredInput } from '../filtered-input';
import type { UartRegisters } from './format';

const NOT_MEASURED = UART_REGISTERS.LOWPULSE.fields.LOWPULSE_MIN_CNT.reset;
const MAX_EDGES = 2 ** UART_REGISTERS.RXD_CNT.fields.RXD_EDGE_CNT.width - 1;

/** Measures the shortest pulses on RXD. The results stay when it is switched off. */
export class Autobaud {
  private readonly state;
  private readonly filters: FilteredInput[];

  constructor(
    host: PartHost,
    private readonly regs: UartRegisters,
    private readonly clock: Clock,
    lines: readonly Wire[],
  ) {
    this.state = host.keep({ enabled: false, lastFall: -Infinity, lastRise: -Infinity });
    const width = (): number => regs.AUTOBAUD.GLITCH_FILT;
    this.filters = lines.map((line) => new FilteredInput(host, line, clock, width, (level) => this.measure(level)));
  }

  configure(): void {
    const { AUTOBAUD, LOWPULSE, HIGHPULSE, POSPULSE, NEGPULSE, RXD_CNT } = this.regs;
    const enabled = AUTOBAUD.AUTOBAUD_EN === 1;
    for (const filter of this.filters) filter.listen(enabled);
    if (enabled === this.state.enabled) return;
    Object.assign(this.state, { enabled, lastFall: -Infinity, lastRise: -Infinity });
    if (!enabled) return;
    LOWPULSE.LOWPULSE_MIN_CNT = HIGHPULSE.HIGHPULSE_MIN_CNT = NOT_MEASURED;
    POSPULSE.POSEDGE_MIN_CNT = NEGPULSE.NEGEDGE_MIN_CNT = NOT_MEASURED;
    RXD_CNT.RXD_EDGE_CNT = 0;
  }

  private measure(level: Level): void {
    const { LOWPULSE, HIGHPULSE, POSPULSE, NEGPULSE, RXD_CNT } = this.regs;
    const { state } = this;
    const { cycles } = this.clock;
    // The counts are one short: the manual's formulas leave this out, and the ROM adds it back.
    const [sinceFall, sinceRise] = [cycles - state.lastFall - 1, cycles - state.lastRise - 1];
    RXD_CNT.RXD_EDGE_CNT = Math.min(RXD_CNT.RXD_EDGE_CNT + 1, MAX_EDGES);
    if (level) {
      LOWPULSE.LOWPULSE_MIN_CNT = Math.min(LOWPULSE.LOWPULSE_MIN_CNT, sinceFall);
      POSPULSE.POSEDGE_MIN_CNT = Math.min(POSPULSE.POSEDGE_MIN_CNT, sinceRise);
      state.lastRise = cycles;
    } else {
      HIGHPULSE.HIGHPULSE_MIN_CNT = Math.min(HIGHPULSE.HIGHPULSE_MIN_CNT, sinceRise);
      NEGPULSE.NEGEDGE_MIN_CNT = Math.min(NEGPULSE.NEGEDGE_MIN_CNT, sinceFall);
      state.lastFall = cycles;
    }
  }
}
