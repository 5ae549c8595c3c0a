import { SENSITIVE, type SENSITIVE_REGISTERS } from '../chip/registers/sensitive';
import { Peripheral } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { InternalMemory } from '../memory/internal-memory';

/** Lends SRAM to the caches and the trace unit. Its permission rules are only stored. */
export class Sensitive extends Peripheral<typeof SENSITIVE_REGISTERS> {
  private readonly isUnlocked = (): boolean => !this.regs.PMS_OCCUPY_0.PMS_OCCUPY_LOCK;

  protected override readonly writable = {
    PMS_OCCUPY_0: this.isUnlocked,
    PMS_OCCUPY_1: this.isUnlocked,
    PMS_OCCUPY_2: this.isUnlocked,
    PMS_OCCUPY_3: this.isUnlocked,
  };

  constructor(
    sim: Simulation,
    private readonly memory: InternalMemory,
  ) {
    super(SENSITIVE, sim);
  }

  protected override update(): void {
    this.memory.lend(this.regs.PMS_OCCUPY_1.PMS_OCCUPY_CACHE, this.regs.PMS_OCCUPY_3.PMS_OCCUPY_PRO_TRACE);
  }
}
