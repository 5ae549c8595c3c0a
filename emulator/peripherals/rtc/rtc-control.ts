import { BROWN_OUT_VOLTS } from '../../chip/analog';
import { RTC_CNTL, RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import { RESET_CAUSES, type ResetCause } from '../../chip/resets';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { AnalogSettings } from '../analog-settings';
import type { ClockTree } from '../clock-tree';
import type { Watchdog } from '../timers/watchdog';
import { BrownOutDetector } from './brown-out';
import type { RtcEvent, RtcRegisters } from './rtc-registers';
import { createRtcWatchdog, type RtcWatchdogPorts } from './rtc-watchdog';
import { Sleep } from './sleep';
import { SuperWatchdog } from './super-watchdog';

type Registers = typeof RTC_CNTL_REGISTERS;

export interface RtcControlPorts extends RtcWatchdogPorts {
  readonly clocks: ClockTree;
  readonly interrupt: InterruptLine;
  readonly analog: AnalogSettings;
  supplyVolts(): number;
}

const SLOW_SOURCES = ['slowRc', 'xtal32k', 'rtc8mD256', 'slowRc'] as const;
const STALL_CODE = { C0: 2, C1: 0x21 };
const LOW_WORD = 2 ** 32;

/** The always-on block: resets and their cause, the RTC clocks and timer, sleep, two watchdogs and the brown-out detector. */
export class RtcControl extends Peripheral<Registers> {
  readonly sleep: Sleep;
  /** The settings of the domain's analog circuits. */
  readonly analog: AnalogSettings;
  private readonly slowClock = this.clock();
  /** `hasRung` lasts from the alarm until the next is armed or a sleep ends. */
  private readonly state = this.keep({ timeStart: 0, hasRung: false });
  private readonly alarm = this.cycleTimer(this.slowClock, () => this.ring());
  private readonly nextEdge = this.cycleTimer(this.slowClock, () => (this.regs.SLOW_CLK_CONF.SLOW_CLK_NEXT_EDGE = 0));
  private readonly watchdog: Watchdog;
  private readonly superWatchdog: SuperWatchdog;
  private readonly brownOut: BrownOutDetector;
  private readonly listeners: (() => void)[] = [];
  private readonly touchListeners: (() => void)[] = [];

  private readonly configureClocks = (): void => this.driveClocks();
  private readonly configureWatchdog = (): void => this.watchdog.configure();
  private readonly isUnlocked = (): boolean => this.watchdog.isUnlocked(this.regs.WDTWPROTECT.WDT_WKEY);
  private readonly notify = (): void => this.listeners.forEach((listener) => listener());
  private readonly notifyTouch = (): void => this.touchListeners.forEach((listener) => listener());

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
    STATE0: () => this.sleep.command(),
    INT_CLR: () => {
      this.brownOut.check();
      this.notifyTouch();
    },
    EXT_WAKEUP1: () => this.regs.EXT_WAKEUP1.EXT_WAKEUP1_STATUS_CLR && (this.regs.EXT_WAKEUP1_STATUS.word = 0),
    WDTCONFIG0: this.configureWatchdog,
    WDTCONFIG1: this.configureWatchdog,
    WDTCONFIG2: this.configureWatchdog,
    WDTCONFIG3: this.configureWatchdog,
    WDTCONFIG4: this.configureWatchdog,
    WDTFEED: () => this.regs.WDTFEED.WDT_FEED && this.watchdog.feed(),
    SWD_CONF: () => this.superWatchdog.configure(),
    BROWN_OUT: () => this.brownOut.check(),
    ULP_CP_TIMER: () => {
      const { ULP_CP_SLP_TIMER_EN, ULP_CP_GPIO_WAKEUP_ENA } = this.regs.ULP_CP_TIMER;
      if (ULP_CP_SLP_TIMER_EN || ULP_CP_GPIO_WAKEUP_ENA) this.reportCoprocessor();
    },
    ULP_CP_CTRL: () => this.regs.ULP_CP_CTRL.ULP_CP_START_TOP && this.reportCoprocessor(),
    TOUCH_CTRL1: this.notifyTouch,
    TOUCH_CTRL2: this.notifyTouch,
    TOUCH_SCAN_CTRL: this.notifyTouch,
    TOUCH_SLP_THRES: this.notifyTouch,
    TOUCH_APPROACH: this.notifyTouch,
    TOUCH_FILTER_CTRL: this.notifyTouch,
    TOUCH_TIMEOUT_CTRL: this.notifyTouch,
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
    const { host, regs, slowClock } = this;
    const { reset, analog, supplyVolts } = ports;
    this.analog = analog;
    this.sleep = new Sleep(host, regs, slowClock, reset);
    this.sleep.addSource('TIMER', () => this.state.hasRung);
    this.sleep.onChange((mode) => {
      if (mode === 'awake') this.state.hasRung = false;
      this.driveClocks();
    });
    this.brownOut = new BrownOutDetector(host, regs, slowClock, {
      reset,
      isSupplyLow: () => supplyVolts() < BROWN_OUT_VOLTS[analog.value('BOD_THRESHOLD')],
    });
    this.watchdog = createRtcWatchdog(host, regs, slowClock, this.sleep, ports);
    this.superWatchdog = new SuperWatchdog(host, regs, reset, ports.isFlashBoot);
  }

  /** Many of them act on other blocks: pad hold, the boot mode, what a reset spares, wake-up and touch sensing. */
  get settings(): RtcRegisters {
    return this.regs;
  }

  onPadHoldChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Called after a write that matters to the touch sensor. */
  onTouchChange(listener: () => void): void {
    this.touchListeners.push(listener);
  }

  /** Whether a block is to last through a core reset. Nothing digital lasts through deep sleep. */
  spares(block: 'USB_RESET_DISABLE' | 'IO_MUX_RESET_DISABLE'): boolean {
    return this.regs.USB_CONF[block] === 1 && this.sleep.mode !== 'deep';
  }

  /** After a reset of any scope. */
  recordReset({ code }: ResetCause): void {
    this.regs.RESET_STATE.RESET_CAUSE_PROCPU = code;
    if (code === RESET_CAUSES.SUPER_WATCHDOG.code) this.regs.SWD_CONF.SWD_RESET_FLAG = 1;
    this.watchdog.configure();
    this.superWatchdog.configure();
  }

  /** After a change of the supply or of the brown-out threshold. */
  checkSupply(): void {
    this.brownOut.check();
  }

  /** For the blocks that share this one's interrupt. */
  raise(event: RtcEvent): void {
    this.regs.INT_RAW[event] = 1;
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
      asleep: this.sleep.mode !== 'awake',
      xtalOnInSleep: OPTIONS0.XTL_FORCE_PU === 1,
      rtc8mOnInSleep: CLK_CONF.CK8M_FORCE_PU === 1,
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
    this.state.hasRung = false;
    this.alarm.atCycle(this.state.timeStart + SLP_TIMER1.SLP_VAL_HI * LOW_WORD + SLP_TIMER0.SLP_VAL_LO);
  }

  private ring(): void {
    this.regs.INT_RAW.MAIN_TIMER = 1;
    this.state.hasRung = true;
    this.sleep.check();
  }

  private reportCoprocessor(): void {
    const kind = this.regs.COCPU_CTRL.COCPU_SEL ? 'FSM' : 'RISC-V';
    this.sim.findings.reportNotModelled(`The ULP coprocessor (${kind})`, 'its program never runs, nor wakes the chip');
  }
}
