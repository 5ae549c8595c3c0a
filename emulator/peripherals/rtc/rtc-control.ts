import { RTC_CNTL, RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import { RESET_CAUSES, type ResetCause } from '../../chip/resets';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { ClockTree } from '../clock-tree';
import type { RequestReset } from '../reset-controller';
import { Watchdog, type StageAction } from '../timers/watchdog';
import { SuperWatchdog } from './super-watchdog';

type Registers = typeof RTC_CNTL_REGISTERS;

export interface RtcControlPorts {
  readonly clocks: ClockTree;
  readonly interrupt: InterruptLine;
  readonly reset: RequestReset;
  isFlashBoot(): boolean;
  /** The eFuse WDT_DELAY_SEL. */
  watchdogDelaySelect(): number;
}

const Stage = RTC_CNTL_REGISTERS.WDTCONFIG0.fields.WDT_STGn.values;
const SLOW_SOURCES = ['slowRc', 'xtal32k', 'rtc8mD256', 'slowRc'] as const;
const STALL_CODE = { C0: 2, C1: 0x21 };
const LOW_WORD = 2 ** 32;

/** The always-on block: resets and their cause, the RTC clocks and timer, two watchdogs and the brown-out detector. */
export class RtcControl extends Peripheral<Registers> {
  private readonly slowClock = this.clock();
  private readonly state = this.keep({ timeStart: 0 });
  private readonly supply = this.sim.keep({ isLow: false });
  private readonly alarm = this.cycleTimer(this.slowClock, () => (this.regs.INT_RAW.MAIN_TIMER = 1));
  private readonly nextEdge = this.cycleTimer(this.slowClock, () => (this.regs.SLOW_CLK_CONF.SLOW_CLK_NEXT_EDGE = 0));
  private readonly watchdog: Watchdog;
  private readonly superWatchdog: SuperWatchdog;
  private readonly listeners: (() => void)[] = [];

  private readonly configureClocks = (): void => this.driveClocks();
  private readonly configureWatchdog = (): void => this.watchdog.configure();
  private readonly isUnlocked = (): boolean => this.watchdog.isUnlocked(this.regs.WDTWPROTECT.WDT_WKEY);
  private readonly notify = (): void => this.listeners.forEach((listener) => listener());

  protected override readonly onWrite: WriteHandlers<Registers> = {
    OPTIONS0: () => this.applyOptions(),
    ANA_CONF: this.configureClocks,
    EXT_XTL_CONF: this.configureClocks,
    CLK_CONF: this.configureClocks,
    SW_CPU_STALL: this.configureClocks,
    SLOW_CLK_CONF: () => {
      this.driveClocks();
      if (this.regs.SLOW_CLK_CONF.SLOW_CLK_NEXT_EDGE) this.nextEdge.afterCycles(1);
    },
    TIME_UPDATE: () => this.regs.TIME_UPDATE.TIME_UPDATE && this.latchTime(),
    SLP_TIMER1: () => this.regs.SLP_TIMER1.MAIN_TIMER_ALARM_EN && this.armAlarm(),
    STATE0: () => this.regs.STATE0.SLEEP_EN && this.sim.findings.reportNotModelled('Sleep', 'the chip stays awake'),
    WDTCONFIG0: this.configureWatchdog,
    WDTCONFIG1: this.configureWatchdog,
    WDTCONFIG2: this.configureWatchdog,
    WDTCONFIG3: this.configureWatchdog,
    WDTCONFIG4: this.configureWatchdog,
    WDTFEED: () => this.regs.WDTFEED.WDT_FEED && this.watchdog.feed(),
    SWD_CONF: () => this.superWatchdog.configure(),
    BROWN_OUT: () => this.detectBrownOut(),
    PAD_HOLD: this.notify,
    DIG_PAD_HOLD: this.notify,
    PWC: this.notify,
    DIG_ISO: this.notify,
  };

  protected override readonly writable: PerRegister<Registers, boolean> = {
    WDTCONFIG0: this.isUnlocked,
    WDTCONFIG1: this.isUnlocked,
    WDTCONFIG2: this.isUnlocked,
    WDTCONFIG3: this.isUnlocked,
    WDTCONFIG4: this.isUnlocked,
    WDTFEED: this.isUnlocked,
    SWD_CONF: () => this.superWatchdog.isUnlocked(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: RtcControlPorts,
  ) {
    super(RTC_CNTL, sim);
    this.slowClock.follow(ports.clocks.slow);
    this.watchdog = this.createWatchdog();
    this.superWatchdog = new SuperWatchdog(this.host, this.regs, ports.reset, ports.isFlashBoot);
  }

  /** The settings that act on other blocks: pad hold, the boot mode, the reset vector and what a reset spares. */
  get settings(): Pick<
    RegisterViews<Registers>,
    'PAD_HOLD' | 'DIG_PAD_HOLD' | 'PWC' | 'DIG_ISO' | 'OPTION1' | 'RESET_STATE' | 'USB_CONF' | 'SDIO_CONF'
  > {
    return this.regs;
  }

  onPadHoldChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** After a reset of any scope. */
  recordReset({ code }: ResetCause): void {
    this.regs.RESET_STATE.RESET_CAUSE_PROCPU = code;
    if (code === RESET_CAUSES.SUPER_WATCHDOG.code) this.regs.SWD_CONF.SWD_RESET_FLAG = 1;
    this.watchdog.configure();
    this.superWatchdog.configure();
  }

  /** The supply has fallen below the brown-out threshold, or come back. */
  setSupplyLow(isLow: boolean): void {
    this.supply.isLow = isLow;
    this.detectBrownOut();
    this.update();
  }

  /** A pulse on the crystal clock that is too short, as a fault attack makes. */
  injectClockGlitch(): void {
    this.regs.INT_RAW.GLITCH_DET = 1;
    if (this.regs.ANA_CONF.GLITCH_RST_EN) this.ports.reset(RESET_CAUSES.GLITCH);
    this.update();
  }

  /** The eFuse controller's check of what it has read fails. */
  injectEfuseError(): void {
    this.ports.reset(RESET_CAUSES.EFUSE_ERROR);
  }

  protected override onReset(): void {
    this.driveClocks();
    this.state.timeStart = this.slowClock.cycles;
    this.watchdog.configure();
    this.superWatchdog.configure();
    this.notify();
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private applyOptions(): void {
    const { SW_SYS_RST, SW_PROCPU_RST } = this.regs.OPTIONS0;
    if (SW_SYS_RST) this.ports.reset(RESET_CAUSES.SOFTWARE_CORE);
    else if (SW_PROCPU_RST) this.ports.reset(RESET_CAUSES.SOFTWARE_CPU);
    this.driveClocks();
  }

  private driveClocks(): void {
    const { OPTIONS0, ANA_CONF, CLK_CONF, EXT_XTL_CONF, SLOW_CLK_CONF, SW_CPU_STALL } = this.regs;
    const slowSource = SLOW_SOURCES[CLK_CONF.ANA_CLK_RTC_SEL];
    this.ports.clocks.configure({
      cpuStalled: OPTIONS0.SW_STALL_PROCPU_C0 === STALL_CODE.C0 && SW_CPU_STALL.SW_STALL_PROCPU_C1 === STALL_CODE.C1,
      pllOn: !OPTIONS0.BBPLL_FORCE_PD,
      apllOn: !ANA_CONF.PLLA_FORCE_PD,
      rtc8mOn: !CLK_CONF.ENB_CK8M,
      rtc8mD256On: !CLK_CONF.ENB_CK8M_DIV,
      xtal32kOn: EXT_XTL_CONF.XTAL32K_XPD_FORCE ? EXT_XTL_CONF.XPD_XTAL_32K === 1 : slowSource === 'xtal32k',
      digitalRtc8mOn: CLK_CONF.DIG_CLK8M_EN === 1,
      digitalRtc8mD256On: CLK_CONF.DIG_CLK8M_D256_EN === 1,
      digitalXtal32kOn: CLK_CONF.DIG_XTAL32K_EN === 1,
      slowRcDivider: SLOW_CLK_CONF.ANA_CLK_DIV + 1,
      slowSource,
      fastFromRtc8m: CLK_CONF.FAST_CLK_RTC_SEL === 1,
      fastRtc8mDivider: CLK_CONF.CK8M_DIV_SEL + 1,
    });
    this.ports.clocks.checkCpuSource();
  }

  private latchTime(): void {
    const { TIME_LOW0, TIME_HIGH0, TIME_LOW1, TIME_HIGH1 } = this.regs;
    const time = this.slowClock.cycles - this.state.timeStart;
    TIME_LOW1.TIMER_VALUE1_LOW = TIME_LOW0.TIMER_VALUE0_LOW;
    TIME_HIGH1.TIMER_VALUE1_HIGH = TIME_HIGH0.TIMER_VALUE0_HIGH;
    TIME_LOW0.TIMER_VALUE0_LOW = time % LOW_WORD;
    TIME_HIGH0.TIMER_VALUE0_HIGH = Math.floor(time / LOW_WORD);
  }

  private armAlarm(): void {
    const { SLP_TIMER0, SLP_TIMER1 } = this.regs;
    this.alarm.atCycle(this.state.timeStart + SLP_TIMER1.SLP_VAL_HI * LOW_WORD + SLP_TIMER0.SLP_VAL_LO);
  }

  private detectBrownOut(): void {
    const detector = this.regs.BROWN_OUT;
    detector.BROWN_OUT_DET = +this.supply.isLow & detector.BROWN_OUT_ENA;
    if (!detector.BROWN_OUT_DET) return;
    this.regs.INT_RAW.BROWN_OUT = 1;
    if (detector.BROWN_OUT_RST_ENA)
      this.ports.reset(detector.BROWN_OUT_RST_SEL ? RESET_CAUSES.BROWN_OUT : RESET_CAUSES.POWER_ON);
  }

  private createWatchdog(): Watchdog {
    const { regs, ports } = this;
    const lengths = [regs.WDTCONFIG1, regs.WDTCONFIG2, regs.WDTCONFIG3, regs.WDTCONFIG4];
    return new Watchdog(this.host, {
      name: 'The RTC watchdog',
      source: () => (regs.WDTCONFIG0.WDT_EN || this.guardsBoot ? { clock: ports.clocks.slow, divider: 1 } : undefined),
      length: (stage) => lengths[stage].word * (stage === 0 ? 2 << ports.watchdogDelaySelect() : 1),
      action: (stage) => this.watchdogAction(stage),
      interrupt: () => (regs.INT_RAW.WDT = 1),
      reset: ports.reset,
    });
  }

  private get guardsBoot(): boolean {
    return this.regs.WDTCONFIG0.WDT_FLASHBOOT_MOD_EN === 1 && this.ports.isFlashBoot();
  }

  private watchdogAction(stage: number): StageAction {
    const config = this.regs.WDTCONFIG0;
    switch (stage === 0 && this.guardsBoot ? Stage.RESET_SYSTEM : config.WDT_STGn[stage]) {
      case Stage.INTERRUPT:
        return 'interrupt';
      case Stage.RESET_CPU:
        return config.WDT_PROCPU_RESET_EN ? RESET_CAUSES.RWDT_CPU : 'off';
      case Stage.RESET_CORE:
        return RESET_CAUSES.RWDT_CORE;
      case Stage.RESET_SYSTEM:
        return config.WDT_CHIP_RESET_EN ? RESET_CAUSES.POWER_ON : RESET_CAUSES.RWDT_SYSTEM;
      default:
        return 'off';
    }
  }
}
