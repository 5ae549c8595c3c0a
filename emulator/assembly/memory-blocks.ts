import { SPI0, SPI1 } from '../chip/registers/spi-mem';
import { Flash } from '../memory/flash';
import { Psram } from '../memory/psram';
import { CacheController } from '../peripherals/cache/cache-controller';
import { MmuTable } from '../peripherals/cache/mmu-table';
import { FlashController } from '../peripherals/flash-controller';
import { GUARDED_BUSES, Sensitive } from '../peripherals/pms/sensitive';
import type { Backbone } from './backbone';

/** The caches, the flash controllers and the chips behind them. */
export function addMemoryBlocks(backbone: Backbone): Flash {
  const { sim, bus, clocks, interrupts } = backbone;
  const flash = new Flash(sim, bus.memory);
  const psram = new Psram(bus.memory.psram, bus.dataCache, bus.encryption);
  const chips = { apb: clocks.apb, flash, psram };
  backbone.attach(new FlashController(SPI0, sim, chips));
  backbone.attach(new FlashController(SPI1, sim, { ...chips, encryption: bus.encryption }));

  const table = backbone.attach(new MmuTable(sim, bus.mmu));
  const cache = new CacheController(sim, {
    mmu: bus.mmu,
    dataCache: bus.dataCache,
    mmuEntry: (index) => table.entry(index),
    interrupts: {
      fault: interrupts.line('CACHE_IA_INT'),
      icacheSync: interrupts.line('ICACHE_SYNC_INT'),
      dcacheSync: interrupts.line('DCACHE_SYNC_INT'),
      icachePreload: interrupts.line('ICACHE_PRELOAD_INT'),
      dcachePreload: interrupts.line('DCACHE_PRELOAD_INT'),
    },
  });
  // ESP-IDF restarts with a CPU reset, and then expects the permission locks and the cache faults to be clear.
  backbone.attach(cache, 'cpu');
  backbone.system.controlCaches(cache);
  backbone.attach(
    new Sensitive(sim, {
      memory: backbone.internalMemory,
      permissions: bus.permissions,
      interrupts: GUARDED_BUSES.map((name) => interrupts.line(`PMS_PRO_${name}_ILG_INTR`)),
    }),
    'cpu',
  );
  return flash;
}
