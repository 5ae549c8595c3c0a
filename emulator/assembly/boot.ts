import { RTC_SLOW } from '../chip/memory-map';
import { findDirectStart, type Firmware } from '../firmware/firmware';
import { startDirectly } from '../rom/direct-start';
import type { Rom } from '../rom/rom';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** Puts in the ROM and the firmware, and starts the CPU after each reset. */
export function addBoot({ bus, cpu, resets }: Backbone, base: BaseBlocks, firmware: Firmware, rom?: Rom): void {
  const { core } = cpu;
  const { memory, flash, rtc, straps } = base;
  if (rom) bus.loadRom(rom.image);
  rom?.serveSimcalls?.(core);
  for (const { address, data } of firmware.flash) flash.load(address, data);
  resets.afterReset(() => {
    if (!rtc.settings.RESET_STATE.PROCPU_STAT_VECTOR_SEL) return core.reset(RTC_SLOW.start);
    core.reset();
    // In download mode the ROM keeps the chip, as it does on a board.
    const app = straps.bootMode === 'flash' ? findDirectStart(flash.contents) : undefined;
    if (app !== undefined) startDirectly({ core, memory, flash, rom }, app);
  });
}
