import type { LEDC_REGISTERS } from '../../chip/registers/ledc';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';

export type LedcRegisters = RegisterViews<typeof LEDC_REGISTERS>;

/** The divider has eight bits of fraction. */
const DIVIDE_BY_ONE = 256;
const COUNTER_BITS = 14;

/**
 * A counter behind a fractional divider, computed from its source's cycles. Its periods are numbered by the overflows
 * before them, and that number only ever grows.
 */
export class PwmTimer {
  /** The source, stopped whenever the counter is. */
  readonly clock: Clock;
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly regs: LedcRegisters,
    private readonly n: number,
    private readonly source: () => Clock | undefined,
  ) {
    this.clock = host.clock();
    this.state = host.keep({
      divider: 0,
      range: 1,
      /** Period `firstPeriod` began at this source cycle. */
      origin: 0,
      firstPeriod: 0,
      flaggedPeriod: 0,
      pending: undefined as { divider: number; range: number; period: number } | undefined,
    });
  }

  /** Counts in a period. */
  get range(): number {
    return this.state.range;
  }

  get count(): number {
    return this.elapsed % this.state.range;
  }

  get period(): number {
    return this.state.firstPeriod + Math.floor(this.elapsed / this.state.range);
  }

  /** After how many periods the divider's long and short counts repeat. */
  get patternLength(): number {
    const { divider, range } = this.state;
    return divider % DIVIDE_BY_ONE === 0 ? 1 : Math.max(1, DIVIDE_BY_ONE / range);
  }

  /** Whether it has overflowed since the flag in INT_RAW was brought up to date. */
  get hasOverflowed(): boolean {
    return this.period > this.state.flaggedPeriod;
  }

  /** The next period whose start needs an event. */
  get nextEvent(): number {
    const { INT_ENA, INT_RAW } = this.regs;
    const interrupts = INT_ENA.TIMERn_OVF[this.n] && !INT_RAW.TIMERn_OVF[this.n];
    return interrupts || this.state.pending ? this.period + 1 : Infinity;
  }

  /** The source cycle at which the counter takes a value. */
  cycleOf(period: number, count = 0): number {
    const { origin, firstPeriod, range, divider } = this.state;
    return origin + Math.floor((((period - firstPeriod) * range + count) * divider) / DIVIDE_BY_ONE);
  }

  /** After a write to its register or a change of source. */
  configure(): void {
    const { state } = this;
    const config = this.regs.TIMERn_CONF[this.n];
    if (config.PARA_UP) this.requestUpdate();
    // A counter that is held or has no divider will not overflow, so it has nothing to wait for.
    if (config.RST || state.divider < DIVIDE_BY_ONE) this.restart(this.period, this.clock.cycles);
    this.connectClock();
  }

  catchUp(): void {
    const { pending } = this.state;
    if (pending && this.period >= pending.period) {
      this.restart(pending.period, this.cycleOf(pending.period));
      this.connectClock();
    }
    if (this.hasOverflowed) this.regs.INT_RAW.TIMERn_OVF[this.n] = 1;
    this.state.flaggedPeriod = this.period;
  }

  /** Counts since `origin`. */
  private get elapsed(): number {
    const { origin, divider } = this.state;
    if (divider < DIVIDE_BY_ONE) return 0;
    return Math.ceil(((this.clock.cycles - origin + 1) * DIVIDE_BY_ONE) / divider) - 1;
  }

  private connectClock(): void {
    const { RST, PAUSE } = this.regs.TIMERn_CONF[this.n];
    this.clock.follow(!RST && !PAUSE && this.state.divider >= DIVIDE_BY_ONE ? this.source() : undefined);
  }

  private requestUpdate(): void {
    const { CLK_DIV, DUTY_RES } = this.regs.TIMERn_CONF[this.n];
    this.state.pending = { divider: CLK_DIV, range: 2 ** Math.min(DUTY_RES, COUNTER_BITS), period: this.period + 1 };
    if (CLK_DIV >= DIVIDE_BY_ONE || DUTY_RES === 0) return;
    this.host.sim.findings.report({
      id: 'ledc-divider-below-one',
      cause: `LEDC timer ${this.n} was given a divider of ${CLK_DIV}/256, which is less than 1, so it does not count.`,
      fix: 'Lower the frequency or the duty resolution. The low eight bits of CLK_DIV are a fraction.',
    });
  }

  private restart(firstPeriod: number, origin: number): void {
    const { divider, range } = this.state.pending ?? this.state;
    Object.assign(this.state, { divider, range, firstPeriod, origin, pending: undefined });
  }
}
