import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { FilteredInput } from '../filtered-input';
import type { ChannelRam, RmtRegisters } from './channel-ram';

export interface ReceiverPorts {
  /** The filter counts this. */
  readonly apb: Clock;
  readonly ticks: Clock;
  readonly ram: ChannelRam;
  readonly input: Wire;
}

/** Measures pulses, from the first edge until the input goes idle, and stores them as codes. */
export class Receiver {
  private readonly input: FilteredInput;
  private readonly idle: CycleTimer;
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly regs: RmtRegisters,
    private readonly n: number,
    private readonly ports: ReceiverPorts,
  ) {
    const control = regs.CHnCONF1[n];
    const threshold = (): number => (control.RX_FILTER_EN ? control.RX_FILTER_THRES : 0);
    this.idle = host.cycleTimer(ports.ticks, () => this.finish());
    this.input = new FilteredInput(host, ports.input, ports.apb, threshold, (level) => this.measure(level));
    this.state = host.keep({
      /** The pulse that is being measured. */
      level: 0 as Level,
      since: 0,
      /** When a gap began that may yet prove to be part of the carrier. */
      gapSince: undefined as number | undefined,
      lastEdge: 0,
      codes: 0,
    });
  }

  get isReceiving(): boolean {
    return this.idle.armed;
  }

  get writeAddress(): number {
    return this.ports.ram.start + (this.state.codes >> 1);
  }

  configure(): void {
    const enabled = this.regs.CHnCONF1[this.n].RX_EN === 1;
    this.input.listen(enabled && this.ports.apb.running);
    if (!enabled) this.idle.cancel();
    else if (this.isReceiving) this.awaitIdle();
  }

  rewind(): void {
    const status = this.regs.CHnSTATUS[this.n];
    this.state.codes = status.MEM_FULL = status.MEM_OWNER_ERR = 0;
  }

  /** The longest gap in the carrier, in ticks; 0 if none is to be removed. */
  private get longestGap(): number {
    const { CARRIER_EN, CARRIER_OUT_LV } = this.regs.CHnCONF0[this.n];
    const { CARRIER_LOW_THRES, CARRIER_HIGH_THRES } = this.regs.CHn_RX_CARRIER_RM[this.n];
    const threshold = CARRIER_OUT_LV ? CARRIER_LOW_THRES : CARRIER_HIGH_THRES;
    return CARRIER_EN && threshold ? threshold + 1 : 0;
  }

  private measure(level: Level): void {
    const { state } = this;
    const { ticks } = this.ports;
    const config = this.regs.CHnCONF0[this.n];
    if (!this.isReceiving) {
      ticks.restartCycle();
      Object.assign(state, { level, since: ticks.cycles, gapSince: undefined });
    } else if (state.gapSince !== undefined && ticks.cycles - state.gapSince <= this.longestGap) {
      state.gapSince = undefined;
    } else if (this.longestGap && level !== config.CARRIER_OUT_LV) {
      state.gapSince = ticks.cycles;
    } else {
      this.acceptGap();
      this.endPulse(ticks.cycles);
    }
    state.lastEdge = ticks.cycles;
    this.awaitIdle();
  }

  private awaitIdle(): void {
    this.idle.atCycle(this.state.lastEdge + this.regs.CHnCONF0[this.n].IDLE_THRES + 1);
  }

  private acceptGap(): void {
    if (this.state.gapSince !== undefined) this.endPulse(this.state.gapSince);
    this.state.gapSince = undefined;
  }

  private endPulse(tick: number): void {
    const { state } = this;
    // A pulse shorter than a tick must not pass for the end marker.
    this.store(state.level, Math.max(1, tick - state.since));
    state.level = state.level ? 0 : 1;
    state.since = tick;
  }

  private finish(): void {
    this.acceptGap();
    this.store(this.state.level, 0);
    this.state.codes += this.state.codes % 2;
    this.regs.INT_RAW.CHn_RX_END[this.n] = 1;
  }

  private store(level: Level, period: number): void {
    const { ram } = this.ports;
    const word = ram.at(this.state.codes >> 1);
    if (!this.regs.CHnCONF1[this.n].MEM_OWNER) return this.refuse();
    if (!word) return this.fail('MEM_FULL');
    const half = this.state.codes++ % 2;
    if (!ram.isPowered) return;
    if (half === 0) Object.assign(word, { LEVEL0: level, PERIOD0: period, LEVEL1: 0, PERIOD1: 0 });
    else Object.assign(word, { LEVEL1: level, PERIOD1: period });
  }

  private refuse(): void {
    this.fail('MEM_OWNER_ERR');
    this.host.sim.findings.report({
      id: 'rmt-ram-not-owned',
      place: String(this.n),
      cause: `RMT channel ${this.n} received a pulse while its RAM belonged to the transmitter, so the pulse was lost.`,
      fix: 'Set MEM_OWNER before RX_EN.',
    });
  }

  private fail(flag: 'MEM_FULL' | 'MEM_OWNER_ERR'): void {
    this.ports.ram.fail(flag);
    this.host.update();
  }
}
