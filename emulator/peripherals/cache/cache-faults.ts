import { mmuIndexOf } from '../../chip/memory-map';
import type { EXTMEM_REGISTERS } from '../../chip/registers/extmem';
import type { Findings } from '../../core/findings';
import { hex } from '../../core/format';
import type { RegisterViews } from '../../core/register-view';
import { ICACHE_BUSES, type CacheFault } from '../../memory/mmu';

const EXPLANATIONS: Record<CacheFault['kind'], readonly [what: string, fix: string]> = {
  'fused-off': [
    'was used, but an eFuse has disabled its cache',
    'A chip with DIS_ICACHE or DIS_DCACHE burned, or DIS_DOWNLOAD_* in download mode, must keep this in RAM.',
  ],
  'bus-closed': [
    'was used while its cache was off or masked',
    'Code and data that are used during a flash operation must be in RAM (IRAM_ATTR, DRAM_ATTR).',
  ],
  unmapped: [
    'was used, but no flash or PSRAM is mapped there',
    'Check the pointer, and that the board has the PSRAM that the firmware expects.',
  ],
  'store-through-icache': [
    'was written, but it is read-only',
    'Do not write to constants or code; copy the data to RAM first.',
  ],
  'store-to-flash': ['was written, but it maps flash', 'Write to flash through the flash driver.'],
};

/** Records illegal accesses to the cache windows in EXTMEM's status registers. */
export class CacheFaults {
  constructor(
    private readonly regs: RegisterViews<typeof EXTMEM_REGISTERS>,
    private readonly findings: Findings,
    private readonly mmuEntry: (index: number) => number,
  ) {}

  get raisesInterrupt(): boolean {
    const { CACHE_DBG_INT_ENA: enabled, CACHE_DBG_STATUS0: icache, CACHE_DBG_STATUS1: dcache } = this.regs;
    return Boolean(
      (enabled.IBUS_ACS_MSK_IC_INT_ENA && icache.IBUSn_ACS_MSK_ICACHE_ST.includes(1)) ||
      (enabled.DBUS_ACS_MSK_DC_INT_ENA && dcache.DBUSn_ACS_MSK_DCACHE_ST.includes(1)) ||
      (enabled.ICACHE_REJECT_INT_ENA && icache.ICACHE_REJECT_ST) ||
      (enabled.DCACHE_WRITE_FLASH_INT_ENA && dcache.DCACHE_WRITE_FLASH_ST) ||
      (enabled.MMU_ENTRY_FAULT_INT_ENA && dcache.MMU_ENTRY_FAULT_ST),
    );
  }

  record({ kind, address, bus }: CacheFault): void {
    const [what, fix] = EXPLANATIONS[kind];
    this.findings.report({ id: 'cache-fault', cause: `${hex(address)} ${what}.`, fix });
    const { regs } = this;
    if (!regs.CACHE_DBG_INT_ENA.CACHE_DBG_EN) return;
    if (kind === 'bus-closed' || kind === 'fused-off') {
      if (bus < ICACHE_BUSES) regs.CACHE_DBG_STATUS0.IBUSn_ACS_MSK_ICACHE_ST[bus] = 1;
      else regs.CACHE_DBG_STATUS1.DBUSn_ACS_MSK_DCACHE_ST[bus - ICACHE_BUSES] = 1;
    } else if (kind === 'unmapped') {
      regs.CACHE_DBG_STATUS1.MMU_ENTRY_FAULT_ST = 1;
      regs.PRO_CACHE_MMU_FAULT_VADDR.PRO_CACHE_MMU_FAULT_VADDR = address;
      regs.PRO_CACHE_MMU_FAULT_CONTENT.PRO_CACHE_MMU_FAULT_CONTENT = this.mmuEntry(mmuIndexOf(address));
    } else if (kind === 'store-through-icache') {
      regs.CACHE_DBG_STATUS0.ICACHE_REJECT_ST = 1;
      regs.PRO_ICACHE_REJECT_VADDR.PRO_ICACHE_CPU_VADDR = address;
    } else {
      regs.CACHE_DBG_STATUS1.DCACHE_WRITE_FLASH_ST = 1;
    }
  }

  /** During a write to CACHE_DBG_INT_CLR. */
  clear(): void {
    const { CACHE_DBG_INT_CLR: cleared, CACHE_DBG_STATUS0: icache, CACHE_DBG_STATUS1: dcache } = this.regs;
    if (cleared.IBUS_ACS_MSK_IC_INT_CLR) icache.IBUSn_ACS_MSK_ICACHE_ST.fill(0);
    if (cleared.DBUS_ACS_MSK_DC_INT_CLR) dcache.DBUSn_ACS_MSK_DCACHE_ST.fill(0);
    if (cleared.ICACHE_REJECT_INT_CLR) icache.ICACHE_REJECT_ST = 0;
    if (cleared.DCACHE_WRITE_FLASH_INT_CLR) dcache.DCACHE_WRITE_FLASH_ST = 0;
    if (cleared.MMU_ENTRY_FAULT_INT_CLR) dcache.MMU_ENTRY_FAULT_ST = 0;
  }
}
