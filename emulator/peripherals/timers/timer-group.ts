import type { Block } from '../../chip/declare';
import { TIMG_REGISTERS } from '../../chip/registers/timg';
import type { ResetCause } from '../../chip/resets';
import type { Clock } from '../../core/clock';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { pulse, type InterruptLine } from '../../core/wire';
import type { RequestReset } from '../reset-controller';
import { GeneralTimer, prescalerOf } from './general-timer';
import { SlowClockCalibration } from './slow-clock-calibration';
import { Watchdog, type StageAction } from './watchdog';

type Registers = typeof TIMG_REGISTERS;

export interface InterruptPair {
  readonly level: InterruptLine;
  readonly edge: InterruptLine;
}

export interface TimerGroupPorts {
  readonly apb: Clock;
  readonly xtal: Clock;
  readonly refTick: Clock;
  /** The slow RC oscillator, the 8 MHz oscillator over 256, and the 32 kHz crystal. */
  readonly slowClocks: readonly Clock[];
  readonly interrupts: {
    readonly timers: readonly InterruptPair[];
    readonly watchdog: InterruptPair;
    readonly lact: InterruptPair;
  };
  readonly reset: RequestReset;
  readonly resetCauses: { readonly cpu: ResetCause; readonly core: ResetCause };
  /** Whether this group's watchdog guards the present boot. */
  guardsBoot(): boolean;
}

const Stage = TIMG_REGISTERS.WDTCONFIG0.fields.WDT_STGn.values;

/** Two general timers, the low-power timer, a main watchdog and the slow clock measurement. */
export class TimerGroup extends Peripheral<Registers> {
  private readonly timers: readonly GeneralTimer[];
  private readonly lact: GeneralTimer;
  private readonly watchdog: Watchdog;
  private readonly calibration: SlowClockCalibration;

  private readonly configureWatchdog = (): void => this.watchdog.configure();
  private readonly isUnlocked = (): boolean => this.watchdog.isUnlocked(this.regs.WDTWPROTECT.WDT_WKEY);

  protected override readonly onWrite: WriteHandlers<Registers> = {
    TnCONFIG: ({ index, previous }) => {
      const { EN, DIVIDER } = this.regs.TnCONFIG[index];
      if (EN && previous.EN && DIVIDER !== previous.DIVIDER) this.reportPrescalerChange(index);
      this.timers[index].configure();
    },
    TnUPDATE: ({ index }) => this.timers[index].latch(),
    TnALARMLO: ({ index }) => this.timers[index].armAlarm(),
    TnALARMHI: ({ index }) => this.timers[index].armAlarm(),
    TnLOAD: ({ index }) => this.timers[index].reload(),
    LACTCONFIG: () => this.lact.configure(),
    LACTUPDATE: () => this.lact.latch(),
    LACTALARMLO: () => this.lact.armAlarm(),
    LACTALARMHI: () => this.lact.armAlarm(),
    LACTLOAD: () => this.lact.reload(),
    WDTCONFIG0: this.configureWatchdog,
    WDTCONFIG1: this.configureWatchdog,
    WDTCONFIG2: this.configureWatchdog,
    WDTCONFIG3: this.configureWatchdog,
    WDTCONFIG4: this.configureWatchdog,
    WDTCONFIG5: this.configureWatchdog,
    WDTFEED: () => this.watchdog.feed(),
    RTCCALICFG: ({ previous }) => this.calibration.configure(previous.RTC_CALI_START === 1),
    RTCCALICFG2: () => this.calibration.limitChanged(),
  };

  protected override readonly writable: PerRegister<Registers, boolean> = {
    WDTCONFIG0: this.isUnlocked,
    WDTCONFIG1: this.isUnlocked,
    WDTCONFIG2: this.isUnlocked,
    WDTCONFIG3: this.isUnlocked,
    WDTCONFIG4: this.isUnlocked,
    WDTCONFIG5: this.isUnlocked,
    WDTFEED: this.isUnlocked,
  };

  constructor(
    block: Block<Registers>,
    sim: Simulation,
    private readonly ports: TimerGroupPorts,
  ) {
    super(block, sim);
    this.timers = this.regs.TnCONFIG.map((_, index) => this.createTimer(index));
    this.lact = this.createLact();
    this.watchdog = this.createWatchdog();
    this.calibration = new SlowClockCalibration(this.host, this.regs, ports.xtal, ports.slowClocks);
  }

  /** The boot mode may have changed. */
  bootModeChanged(): void {
    this.watchdog.configure();
  }

  protected override onReset(): void {
    for (const timer of [...this.timers, this.lact]) timer.configure();
    this.watchdog.configure();
    this.calibration.configure(false);
  }

  // On this chip INT_ENA masks only INT_ST, not the lines, whatever the manual says. Rust's esp-hal relies on that.
  protected override update(): void {
    const { INT_RAW, TnCONFIG, WDTCONFIG0, LACTCONFIG } = this.regs;
    const { timers, watchdog, lact } = this.ports.interrupts;
    // Seldom, while a busy loop may feed the watchdog at each turn.
    const anyIsRaised = INT_RAW.word !== 0;
    timers.forEach(({ level }, n) => level.set(anyIsRaised && INT_RAW.Tn[n] & TnCONFIG[n].LEVEL_INT_EN));
    watchdog.level.set(anyIsRaised && INT_RAW.WDT & WDTCONFIG0.WDT_LEVEL_INT_EN);
    lact.level.set(anyIsRaised && INT_RAW.LACT & LACTCONFIG.LEVEL_INT_EN);
  }

  private reportPrescalerChange(n: number): void {
    this.sim.findings.report({
      id: 'timer-prescaler-changed',
      cause: `The prescaler of ${this.block.name} timer ${n} was changed while it ran, which is unpredictable on a chip.`,
      fix: 'Clear EN, change DIVIDER, then set EN again.',
    });
  }

  private createTimer(n: number): GeneralTimer {
    const { regs, ports } = this;
    const CONFIG = regs.TnCONFIG[n];
    const registers = {
      CONFIG,
      LO: regs.TnLO[n],
      HI: regs.TnHI[n],
      ALARMLO: regs.TnALARMLO[n],
      ALARMHI: regs.TnALARMHI[n],
      LOADLO: regs.TnLOADLO[n],
      LOADHI: regs.TnLOADHI[n],
    };
    return new GeneralTimer(
      this.host,
      registers,
      () => (CONFIG.USE_XTAL ? ports.xtal : ports.apb),
      () => {
        regs.INT_RAW.Tn[n] = 1;
        if (CONFIG.EDGE_INT_EN) pulse(ports.interrupts.timers[n].edge);
      },
    );
  }

  private createLact(): GeneralTimer {
    const { regs, ports } = this;
    const CONFIG = regs.LACTCONFIG;
    const registers = {
      CONFIG,
      LO: regs.LACTLO,
      HI: regs.LACTHI,
      ALARMLO: regs.LACTALARMLO,
      ALARMHI: regs.LACTALARMHI,
      LOADLO: regs.LACTLOADLO,
      LOADHI: regs.LACTLOADHI,
    };
    return new GeneralTimer(
      this.host,
      registers,
      () => (CONFIG.USE_REFTICK ? ports.refTick : ports.apb),
      () => {
        regs.INT_RAW.LACT = 1;
        if (CONFIG.EDGE_INT_EN) pulse(ports.interrupts.lact.edge);
      },
    );
  }

  private createWatchdog(): Watchdog {
    const { regs, ports } = this;
    const lengths = [regs.WDTCONFIG2, regs.WDTCONFIG3, regs.WDTCONFIG4, regs.WDTCONFIG5];
    return new Watchdog(this.host, {
      name: `The ${this.block.name} watchdog`,
      source: () =>
        regs.WDTCONFIG0.WDT_EN || this.guardsBoot
          ? { clock: ports.apb, divider: prescalerOf(regs.WDTCONFIG1.WDT_CLK_PRESCALER) }
          : undefined,
      length: (stage) => lengths[stage].word,
      action: (stage) => this.watchdogAction(stage),
      interrupt: () => {
        regs.INT_RAW.WDT = 1;
        if (regs.WDTCONFIG0.WDT_EDGE_INT_EN) pulse(ports.interrupts.watchdog.edge);
      },
      reset: ports.reset,
    });
  }

  private get guardsBoot(): boolean {
    return this.regs.WDTCONFIG0.WDT_FLASHBOOT_MOD_EN === 1 && this.ports.guardsBoot();
  }

  private watchdogAction(stage: number): StageAction {
    const config = this.regs.WDTCONFIG0;
    const { cpu, core } = this.ports.resetCauses;
    const action = stage === 0 && this.guardsBoot ? Stage.RESET_CORE : config.WDT_STGn[stage];
    if (action === Stage.INTERRUPT) return 'interrupt';
    if (action === Stage.RESET_CPU && config.WDT_PROCPU_RESET_EN) return cpu;
    return action === Stage.RESET_CORE ? core : 'off';
  }
}
