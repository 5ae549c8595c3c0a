import * as rules from '../chip/clock-rules';
import type { Clock } from '../core/clock';
import type { Simulation } from '../core/simulation';

/** Everything that registers decide about the clocks. The blocks that own those registers pass their parts in. */
export interface ClockSettings extends rules.CpuClockChoice {
  readonly cpuStalled: boolean;
  readonly asleep: boolean;
  readonly xtalOnInSleep: boolean;
  /** For the digital blocks. The RTC's own blocks switch it on when they need it. */
  readonly rtc8mOnInSleep: boolean;
  readonly pllOn: boolean;
  readonly apllOn: boolean;
  readonly apll: rules.ApllCoefficients;
  readonly rtc8mOn: boolean;
  readonly rtc8mD256On: boolean;
  readonly xtal32kOn: boolean;
  readonly digitalRtc8mOn: boolean;
  readonly digitalRtc8mD256On: boolean;
  readonly digitalXtal32kOn: boolean;
  readonly slowRcDivider: number;
  readonly slowSource: 'slowRc' | 'xtal32k' | 'rtc8mD256';
  readonly fastFromRtc8m: boolean;
  readonly fastRtc8mDivider: number;
  readonly refTickOn: boolean;
  readonly refTickXtalDivider: number;
  readonly refTickRtc8mDivider: number;
}

const BEFORE_RESET: ClockSettings = {
  cpuSource: 'xtal',
  preDivider: 2,
  pllHz: 480e6,
  periodSelect: 0,
  cpuStalled: false,
  asleep: false,
  xtalOnInSleep: true,
  rtc8mOnInSleep: false,
  pllOn: true,
  apllOn: false,
  apll: { sdm0: 0, sdm1: 0, sdm2: 0, odiv: 0 },
  rtc8mOn: true,
  rtc8mD256On: true,
  xtal32kOn: false,
  digitalRtc8mOn: false,
  digitalRtc8mD256On: true,
  digitalXtal32kOn: false,
  slowRcDivider: 1,
  slowSource: 'slowRc',
  fastFromRtc8m: false,
  fastRtc8mDivider: 4,
  refTickOn: true,
  refTickXtalDivider: 40,
  refTickRtc8mDivider: 8,
};

const FAST_XTAL_DIVIDER = 4;

/** The chip's shared clocks. A peripheral is given the ones that it can use, and derives its own from them. */
export class ClockTree {
  readonly xtal: Clock;
  readonly pll: Clock;
  readonly apll: Clock;
  readonly rtc8m: Clock;
  readonly rtc8mD256: Clock;
  readonly slowRc: Clock;
  readonly xtal32k: Clock;
  /** The low-speed sources as digital blocks get them, each behind a gate in RTC_CNTL. */
  readonly digitalRtc8m: Clock;
  readonly digitalRtc8mD256: Clock;
  readonly digitalXtal32k: Clock;
  readonly cpu: Clock;
  readonly apb: Clock;
  readonly refTick: Clock;
  readonly slow: Clock;
  readonly fast: Clock;
  private readonly state;
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly sim: Simulation) {
    this.xtal = sim.clock().oscillate(rules.XTAL_HZ);
    this.pll = sim.clock();
    this.apll = sim.clock();
    this.rtc8m = sim.clock().oscillate(rules.RTC8M_HZ);
    this.rtc8mD256 = sim.clock().follow(this.rtc8m, 256);
    this.slowRc = sim.clock();
    this.xtal32k = sim.clock().oscillate(rules.XTAL32K_HZ);
    this.digitalRtc8m = sim.clock().follow(this.rtc8m);
    this.digitalRtc8mD256 = sim.clock().follow(this.rtc8mD256);
    this.digitalXtal32k = sim.clock().follow(this.xtal32k);
    this.cpu = sim.clock();
    this.apb = sim.clock();
    this.refTick = sim.clock();
    this.slow = sim.clock();
    this.fast = sim.clock();
    this.state = sim.keep({ settings: BEFORE_RESET });
    this.configure({});
  }

  get settings(): ClockSettings {
    return this.state.settings;
  }

  configure(changes: Partial<ClockSettings>): void {
    const settings = (this.state.settings = { ...this.state.settings, ...changes });
    this.tuneSources(settings);
    const source = this[settings.cpuSource];
    const dividers = rules.cpuDividers(settings);
    this.apb.follow(source, dividers.apb).setGated(settings.asleep);
    this.cpu.follow(source, dividers.cpu).setGated(settings.cpuStalled || settings.asleep);
    if (settings.cpuSource === 'rtc8m') this.refTick.follow(this.rtc8m, settings.refTickRtc8mDivider);
    else this.refTick.follow(this.xtal, settings.refTickXtalDivider);
    this.refTick.setGated(!settings.refTickOn || settings.asleep);
    this.slow.follow(this[settings.slowSource]);
    if (settings.fastFromRtc8m) this.fast.follow(this.rtc8m, settings.fastRtc8mDivider);
    else this.fast.follow(this.xtal, FAST_XTAL_DIVIDER);
    for (const listener of this.listeners) listener();
  }

  onConfigure(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** For a register write that may have taken the CPU's clock away. */
  checkCpuSource(): void {
    const { cpuSource, asleep } = this.settings;
    if (asleep) return;
    if (cpuSource === 'apll' && this.apll.running) this.checkApll();
    if (this[cpuSource].running) return;
    this.sim.findings.report({
      id: 'cpu-clock-stopped',
      cause: `The CPU's clock source (${cpuSource.toUpperCase()}) is powered down, so the CPU has stopped.`,
      fix: 'Power a source up before switching to it, and switch away before powering it down.',
    });
  }

  /** For a block that begins to use the audio PLL. Its coefficients are written one by one, so not before that. */
  checkApll(): void {
    const hz = rules.apllOscillatorHz(this.settings.apll);
    const { min, max } = rules.APLL_OSCILLATOR_HZ;
    if (hz >= min && hz <= max) return;
    this.sim.findings.report({
      id: 'apll-out-of-range',
      cause: `The audio PLL's oscillator is set to ${Math.round(hz / 1e6)} MHz, where it may not lock.`,
      fix: `Choose sdm0, sdm1 and sdm2 for ${min / 1e6} to ${max / 1e6} MHz, and divide that down with odiv.`,
    });
  }

  private tuneSources(settings: ClockSettings): void {
    const { asleep } = settings;
    this.xtal.setGated(asleep && !settings.xtalOnInSleep);
    this.pll.oscillate(settings.pllOn && !asleep ? settings.pllHz : 0);
    this.apll.oscillate(settings.apllOn && !asleep ? rules.apllHz(settings.apll) : 0);
    this.slowRc.oscillate(rules.RTC_SLOW_RC_HZ / settings.slowRcDivider);
    this.rtc8m.setGated(!settings.rtc8mOn);
    this.rtc8mD256.setGated(!settings.rtc8mD256On);
    this.xtal32k.setGated(!settings.xtal32kOn);
    this.digitalRtc8m.setGated(!settings.digitalRtc8mOn || (asleep && !settings.rtc8mOnInSleep));
    this.digitalRtc8mD256.setGated(!settings.digitalRtc8mD256On);
    this.digitalXtal32k.setGated(!settings.digitalXtal32kOn);
  }
}
