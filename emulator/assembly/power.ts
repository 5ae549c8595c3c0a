import { RESET_CAUSES } from '../chip/resets';
import { HOST_RTC_FAST, HOST_RTC_SLOW, HOST_SRAM } from '../memory/host-memory';
import { PadWakeUp } from '../peripherals/rtc/pad-wake-up';
import type { RtcControl } from '../peripherals/rtc/rtc-control';
import { TypedWakeUp } from '../peripherals/rtc/typed-wake-up';
import type { Uart } from '../peripherals/uart/uart';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** What sleep does to the CPU, the pads, the digital blocks and the memories, and what can end it. */
export function addPowerControl(backbone: Backbone, { rtc, pins }: BaseBlocks, uarts: readonly Uart[]): void {
  const { sim, cpu, resets, console } = backbone;
  const { sleep } = rtc;
  resets.beforeReset(() => sleep.end());
  sleep.onChange((mode) => {
    cpu.hold('sleep', mode !== 'awake');
    pins.setPowerMode(mode);
    for (const { wakeUp } of uarts) wakeUp.asleep.set(mode === 'light');
    if (mode !== 'deep') return;
    if (sleep.arePeripheralsOff) pins.rtcIo.reset();
    resets.resetBlocks(RESET_CAUSES.DEEP_SLEEP);
    loseMemory(backbone, rtc);
  });

  new PadWakeUp(sim, sleep, rtc.settings, pins);
  new TypedWakeUp(sim, sleep, console, uarts[0].wakeUp.typed);
  uarts.forEach(({ wakeUp: { request } }, n) =>
    request.onChange(() => request.level && sleep.signal(n === 0 ? 'UART0' : 'UART1')),
  );
}

/** Silicon comes up with noise; zeros keep runs repeatable. */
function loseMemory({ bus: { memory } }: Backbone, { settings: { PWC } }: RtcControl): void {
  memory.fill(HOST_SRAM, 0);
  if (PWC.FASTMEM_PD_EN && !PWC.FASTMEM_FORCE_PU) memory.fill(HOST_RTC_FAST, 0);
  if (PWC.SLOWMEM_PD_EN && !PWC.SLOWMEM_FORCE_PU) memory.fill(HOST_RTC_SLOW, 0);
}
