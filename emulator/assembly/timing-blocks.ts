import { TIMG0, TIMG1 } from '../chip/registers/timg';
import { RESET_CAUSES } from '../chip/resets';
import { AnalogI2c } from '../peripherals/analog-i2c';
import { RtcControl } from '../peripherals/rtc/rtc-control';
import { Syscon } from '../peripherals/syscon';
import { Systimer } from '../peripherals/timers/systimer';
import { TimerGroup, type InterruptPair } from '../peripherals/timers/timer-group';
import type { Backbone } from './backbone';

export interface BootSettings {
  isFlashBoot(): boolean;
  /** The eFuse WDT_DELAY_SEL. */
  watchdogDelaySelect(): number;
}

/** RTC_CNTL, the other blocks that set clocks, and the timers and watchdogs. */
export function addTimingBlocks(backbone: Backbone, boot: BootSettings): RtcControl {
  const { sim, clocks, interrupts, resets, board } = backbone;
  const supplyVolts = (): number => board.environment.supplyVolts;
  const analog = new AnalogI2c(sim, clocks, supplyVolts);
  const rtc = new RtcControl(sim, {
    clocks,
    interrupt: interrupts.line('RTC_CORE_INTR'),
    reset: resets.request,
    analog,
    supplyVolts,
    ...boot,
  });
  backbone.attach(rtc, 'system');
  resets.afterReset((cause) => rtc.recordReset(cause));
  backbone.attach(analog, 'system');
  for (const source of [analog, board.environment]) source.onChange(() => rtc.checkSupply());
  backbone.attach(new Syscon(sim, clocks));

  for (const number of [0, 1] as const) {
    const pair = (unit: 'T0' | 'T1' | 'WDT' | 'LACT'): InterruptPair => {
      const name = `${number === 0 ? 'TG' : 'TG1'}_${unit}` as const;
      return { level: interrupts.line(`${name}_LEVEL_INT`), edge: interrupts.line(`${name}_EDGE_INT`) };
    };
    const group = new TimerGroup(number === 0 ? TIMG0 : TIMG1, sim, {
      apb: clocks.apb,
      xtal: clocks.xtal,
      refTick: clocks.refTick,
      slowClocks: [clocks.slowRc, clocks.digitalRtc8mD256, clocks.digitalXtal32k],
      interrupts: { timers: [pair('T0'), pair('T1')], watchdog: pair('WDT'), lact: pair('LACT') },
      reset: resets.request,
      resetCauses: { cpu: RESET_CAUSES[`MWDT${number}_CPU`], core: RESET_CAUSES[`MWDT${number}_CORE`] },
      guardsBoot: () => number === 0 && boot.isFlashBoot(),
    });
    backbone.attach(group);
    resets.afterReset(() => group.bootModeChanged());
  }

  const systimer = new Systimer(sim, {
    apb: clocks.apb,
    isOnPll: () => clocks.settings.cpuSource === 'pll',
    interrupts: ([0, 1, 2] as const).map((n) => interrupts.line(`SYSTIMER_TARGET${n}_INT`)),
  });
  backbone.attach(systimer);
  clocks.onConfigure(() => systimer.sourceChanged());
  return rtc;
}
