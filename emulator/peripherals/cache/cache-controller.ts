import { contains, EXTERNAL_DATA, type Range } from '../../chip/memory-map';
import { EXTMEM, type EXTMEM_REGISTERS } from '../../chip/registers/extmem';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { CacheOperation, DataCache } from '../../memory/data-cache';
import { ICACHE_BUSES, ONE_CACHE, type Mmu } from '../../memory/mmu';
import { CacheFaults } from './cache-faults';

export interface CacheControllerPorts {
  readonly mmu: Mmu;
  readonly dataCache: DataCache;
  mmuEntry(index: number): number;
  readonly interrupts: Readonly<
    Record<'fault' | 'icacheSync' | 'dcacheSync' | 'icachePreload' | 'dcachePreload', InterruptLine>
  >;
}

/** What SYSTEM.CACHE_CONTROL decides. */
export interface CacheGates {
  readonly icacheClocked: boolean;
  readonly dcacheClocked: boolean;
  readonly inReset: boolean;
}

/** The request and done bits of each operation. */
const SHARED_OPERATIONS = [
  ['invalidate', 'INVALIDATE_ENA', 'INVALIDATE_DONE'],
  ['lock', 'LOCK_ENA', 'LOCK_DONE'],
  ['unlock', 'UNLOCK_ENA', 'UNLOCK_DONE'],
] as const;
const DCACHE_OPERATIONS = [
  ['write-back', 'FLUSH_ENA', 'FLUSH_DONE'],
  ['clean', 'CLEAN_ENA', 'CLEAN_DONE'],
  ...SHARED_OPERATIONS,
] as const;

const isSync = (operation: CacheOperation): boolean => operation !== 'lock' && operation !== 'unlock';

/** EXTMEM: switches the caches and runs their operations, which take no time. */
export class CacheController extends Peripheral<typeof EXTMEM_REGISTERS> {
  private readonly faults: CacheFaults;
  /** SYSTEM owns these, so a reset of this block leaves them. */
  private readonly cacheGates = this.sim.keep({ icacheClocked: true, dcacheClocked: true, inReset: false });

  protected override readonly onWrite: WriteHandlers<typeof EXTMEM_REGISTERS> = {
    PRO_ICACHE_CTRL: () => this.operateIcache(),
    PRO_DCACHE_CTRL: () => this.operateDcache(),
    PRO_DCACHE_LOCKn_ADDR: () => this.configureDcache(),
    PRO_DCACHE_LOCKn_SIZE: () => this.configureDcache(),
    CACHE_DBG_INT_CLR: () => this.faults.clear(),
    CACHE_SYNC_INT_CTRL: () => {
      const sync = this.regs.CACHE_SYNC_INT_CTRL;
      if (sync.PRO_ICACHE_SYNC_INT_CLR) sync.PRO_ICACHE_SYNC_INT_ST = 0;
      if (sync.PRO_DCACHE_SYNC_INT_CLR) sync.PRO_DCACHE_SYNC_INT_ST = 0;
    },
    CACHE_PRELOAD_INT_CTRL: () => {
      const preload = this.regs.CACHE_PRELOAD_INT_CTRL;
      if (preload.PRO_ICACHE_PRELOAD_INT_CLR) preload.PRO_ICACHE_PRELOAD_INT_ST = 0;
      if (preload.PRO_DCACHE_PRELOAD_INT_CLR) preload.PRO_DCACHE_PRELOAD_INT_ST = 0;
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: CacheControllerPorts,
  ) {
    super(EXTMEM, sim);
    this.faults = new CacheFaults(this.regs, sim.findings, ports.mmuEntry);
    ports.mmu.onFault = (fault) => {
      this.faults.record(fault);
      this.update();
    };
  }

  setCacheGates(gates: CacheGates): void {
    Object.assign(this.cacheGates, gates);
    if (gates.inReset) this.ports.dataCache.reset();
    this.update();
  }

  protected override onReset(): void {
    this.ports.dataCache.reset();
    this.configureDcache();
  }

  protected override update(): void {
    const { regs } = this;
    const { icacheClocked, dcacheClocked, inReset } = this.cacheGates;
    const allBuses = inReset ? 0 : ONE_CACHE;
    const icacheBuses = regs.PRO_ICACHE_CTRL.ENABLE && icacheClocked ? allBuses & ~regs.PRO_ICACHE_CTRL1.word : 0;
    const dcacheBuses = regs.PRO_DCACHE_CTRL.ENABLE && dcacheClocked ? allBuses & ~regs.PRO_DCACHE_CTRL1.word : 0;
    this.ports.mmu.setOpenBuses(icacheBuses | (dcacheBuses << ICACHE_BUSES));

    const { CACHE_SYNC_INT_CTRL: sync, CACHE_PRELOAD_INT_CTRL: preload } = regs;
    const { interrupts } = this.ports;
    interrupts.fault.set(this.faults.raisesInterrupt);
    interrupts.icacheSync.set(sync.PRO_ICACHE_SYNC_INT_ST & sync.PRO_ICACHE_SYNC_INT_ENA);
    interrupts.dcacheSync.set(sync.PRO_DCACHE_SYNC_INT_ST & sync.PRO_DCACHE_SYNC_INT_ENA);
    interrupts.icachePreload.set(preload.PRO_ICACHE_PRELOAD_INT_ST & preload.PRO_ICACHE_PRELOAD_INT_ENA);
    interrupts.dcachePreload.set(preload.PRO_DCACHE_PRELOAD_INT_ST & preload.PRO_DCACHE_PRELOAD_INT_ENA);
  }

  private get lineSize(): number {
    return this.regs.PRO_DCACHE_CTRL.BLOCKSIZE_MODE ? 32 : 16;
  }

  private lines(address: number, count: number): Range {
    const start = address - (address % this.lineSize);
    return { start, end: start + count * this.lineSize };
  }

  private operateIcache(): void {
    const control = this.regs.PRO_ICACHE_CTRL;
    for (const [operation, request, done] of SHARED_OPERATIONS) {
      if (!control[request]) continue;
      control[request] = 0;
      control[done] = 1;
      if (isSync(operation)) this.regs.CACHE_SYNC_INT_CTRL.PRO_ICACHE_SYNC_INT_ST = 1;
    }
    if (control.PRELOAD_ENA) this.regs.CACHE_PRELOAD_INT_CTRL.PRO_ICACHE_PRELOAD_INT_ST = 1;
    control.PRELOAD_ENA = 0;
  }

  private operateDcache(): void {
    const control = this.regs.PRO_DCACHE_CTRL;
    const address = this.regs.PRO_DCACHE_MEM_SYNC0.MEMSYNC_ADDR;
    const count = this.regs.PRO_DCACHE_MEM_SYNC1.MEMSYNC_SIZE;
    const range = contains(EXTERNAL_DATA, address) ? this.lines(address, count) : EXTERNAL_DATA;
    this.configureDcache();
    for (const [operation, request, done] of DCACHE_OPERATIONS) {
      if (!control[request]) continue;
      this.ports.dataCache.operate(operation, range);
      control[request] = 0;
      control[done] = 1;
      if (isSync(operation)) this.regs.CACHE_SYNC_INT_CTRL.PRO_DCACHE_SYNC_INT_ST = 1;
    }
    if (control.PRELOAD_ENA) this.preloadDcache();
  }

  private preloadDcache(): void {
    const { PRO_DCACHE_PRELOAD_ADDR, PRO_DCACHE_PRELOAD_SIZE } = this.regs;
    const step = PRO_DCACHE_PRELOAD_SIZE.PRELOAD_ORDER ? -this.lineSize : this.lineSize;
    for (let line = 0; line < PRO_DCACHE_PRELOAD_SIZE.PRELOAD_SIZE; line++) {
      const address = PRO_DCACHE_PRELOAD_ADDR.PRELOAD_ADDR + line * step;
      if (contains(EXTERNAL_DATA, address)) this.ports.dataCache.load(address, this.ports.mmu.translate(address));
    }
    this.regs.PRO_DCACHE_CTRL.PRELOAD_ENA = 0;
    this.regs.CACHE_PRELOAD_INT_CTRL.PRO_DCACHE_PRELOAD_INT_ST = 1;
  }

  private configureDcache(): void {
    const { PRO_DCACHE_CTRL: control, PRO_DCACHE_LOCKn_ADDR: starts, PRO_DCACHE_LOCKn_SIZE: sizes } = this.regs;
    this.ports.dataCache.configure({
      size: control.SETSIZE_MODE ? 16384 : 8192,
      lineSize: this.lineSize,
      prelocked: starts.flatMap(({ ADDR }, n) => (control.LOCKn_EN[n] ? [this.lines(ADDR, sizes[n].SIZE)] : [])),
    });
  }
}
