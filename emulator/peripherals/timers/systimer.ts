import { SYSTIMER, type SYSTIMER_REGISTERS } from '../../chip/registers/systimer';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { Counter, join64 } from './counter';

export interface SystimerPorts {
  readonly apb: Clock;
  isOnPll(): boolean;
  readonly interrupts: readonly InterruptLine[];
}

/** One 64-bit counter with three alarms. */
export class Systimer extends Peripheral<typeof SYSTIMER_REGISTERS> {
  private readonly counterClock = this.clock();
  private readonly counter = new Counter(this.host, this.counterClock);
  private readonly alarms = this.regs.TARGETn_CONF.map((_, n) =>
    this.cycleTimer(this.counterClock, () => this.fire(n)),
  );
  /** The count that each alarm waits for; undefined once a one-shot has fired. */
  private readonly state = this.keep({ due: [undefined, undefined, undefined] as (bigint | undefined)[] });

  protected override readonly onWrite: WriteHandlers<typeof SYSTIMER_REGISTERS> = {
    LOAD: () => this.regs.LOAD.TIMER_LOAD && this.load(),
    STEP: () => this.sourceChanged(),
    UPDATE: () => this.regs.UPDATE.TIMER_UPDATE && this.latch(),
    // Half of a new target is often in the past, so only the low word completes it.
    TARGETn_HI: ({ index }) => this.targetOf(index) > this.counter.value && this.retarget(index),
    TARGETn_LO: ({ index }) => this.retarget(index),
    TARGETn_CONF: ({ index }) => this.arm(index),
  };

  constructor(
    sim: Simulation,
    private readonly ports: SystimerPorts,
  ) {
    super(SYSTIMER, sim);
    this.counterClock.follow(ports.apb);
  }

  /** The source of APB_CLK may have changed. */
  sourceChanged(): void {
    const { STEP } = this.regs;
    this.counter.setStep(this.ports.isOnPll() ? STEP.TIMER_PLL_STEP : STEP.TIMER_XTAL_STEP);
    this.alarms.forEach((_, n) => this.schedule(n));
  }

  protected override onReset(): void {
    this.sourceChanged();
  }

  protected override update(): void {
    const raised = this.regs.INT_RAW.word & this.regs.INT_ENA.word;
    this.ports.interrupts.forEach((line, n) => line.set((raised >> n) & 1));
  }

  private load(): void {
    this.counter.load(join64(this.regs.LOAD_HI.TIMER_LOAD_HI, this.regs.LOAD_LO.TIMER_LOAD_LO));
    this.regs.TARGETn_CONF.forEach((config, n) => (config.PERIOD_MODE ? this.arm(n) : this.schedule(n)));
  }

  private latch(): void {
    const { high, low } = this.counter.words;
    this.regs.VALUE_LO.TIMER_VALUE_LO = low;
    this.regs.VALUE_HI.TIMER_VALUE_HI = high;
    this.regs.UPDATE.TIMER_VALUE_VALID = 1;
  }

  private targetOf(n: number): bigint {
    return join64(this.regs.TARGETn_HI[n].TIMER_TARGET_HI, this.regs.TARGETn_LO[n].TIMER_TARGET_LO);
  }

  private retarget(n: number): void {
    if (!this.regs.TARGETn_CONF[n].PERIOD_MODE) this.arm(n);
  }

  private arm(n: number): void {
    const { WORK_EN, PERIOD_MODE, PERIOD } = this.regs.TARGETn_CONF[n];
    const due = PERIOD_MODE ? this.counter.value + BigInt(PERIOD) : this.targetOf(n);
    this.state.due[n] = WORK_EN && !(PERIOD_MODE && PERIOD === 0) ? due : undefined;
    this.schedule(n);
  }

  private schedule(n: number): void {
    const due = this.state.due[n];
    if (due === undefined) this.alarms[n].cancel();
    else this.alarms[n].afterCycles(this.counter.cyclesUntil(due));
  }

  private fire(n: number): void {
    const { PERIOD_MODE, PERIOD } = this.regs.TARGETn_CONF[n];
    const due = this.state.due[n];
    this.regs.INT_RAW.INTn[n] = 1;
    this.state.due[n] = undefined;
    if (PERIOD_MODE && due !== undefined) {
      // A step may be longer than the period. The next alarm is the first on the grid that is still to come.
      const period = BigInt(PERIOD);
      const { value } = this.counter;
      this.state.due[n] = value + period - (BigInt.asUintN(64, value - due) % period);
    }
    this.schedule(n);
  }
}
