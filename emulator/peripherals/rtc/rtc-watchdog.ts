import { RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import { RESET_CAUSES } from '../../chip/resets';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { RequestReset } from '../reset-controller';
import { Watchdog, type StageAction } from '../timers/watchdog';
import type { RtcRegisters } from './rtc-registers';
import type { Sleep } from './sleep';

export interface RtcWatchdogPorts {
  readonly reset: RequestReset;
  isFlashBoot(): boolean;
  /** The eFuse WDT_DELAY_SEL. */
  watchdogDelaySelect(): number;
}

const Stage = RTC_CNTL_REGISTERS.WDTCONFIG0.fields.WDT_STGn.values;

export function createRtcWatchdog(
  host: PartHost,
  regs: RtcRegisters,
  slowClock: Clock,
  sleep: Sleep,
  ports: RtcWatchdogPorts,
): Watchdog {
  const config = regs.WDTCONFIG0;
  const lengths = [regs.WDTCONFIG1, regs.WDTCONFIG2, regs.WDTCONFIG3, regs.WDTCONFIG4];
  const clock = host.sim.clock().follow(slowClock);
  sleep.onChange((mode) => clock.setGated(mode !== 'awake' && config.WDT_PAUSE_IN_SLP === 1));
  const guardsBoot = (): boolean => config.WDT_FLASHBOOT_MOD_EN === 1 && ports.isFlashBoot();

  const action = (stage: number): StageAction => {
    switch (stage === 0 && guardsBoot() ? Stage.RESET_SYSTEM : config.WDT_STGn[stage]) {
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
  };

  return new Watchdog(host, {
    name: 'The RTC watchdog',
    source: () => (config.WDT_EN || guardsBoot() ? { clock, divider: 1 } : undefined),
    length: (stage) => lengths[stage].word * (stage === 0 ? 2 << ports.watchdogDelaySelect() : 1),
    action,
    interrupt: () => (regs.INT_RAW.WDT = 1),
    reset: ports.reset,
  });
}
