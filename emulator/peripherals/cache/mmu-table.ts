import { MMU_TABLE, type MMU_REGISTERS } from '../../chip/registers/extmem';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { Mmu } from '../../memory/mmu';

/** The MMU's entries as registers. */
export class MmuTable extends Peripheral<typeof MMU_REGISTERS> {
  protected override readonly onWrite: WriteHandlers<typeof MMU_REGISTERS> = {
    ENTRYn: ({ index }) => this.map(index),
  };

  constructor(
    sim: Simulation,
    private readonly mmu: Mmu,
  ) {
    super(MMU_TABLE, sim);
  }

  entry(index: number): number {
    return this.regs.ENTRYn[index].word;
  }

  protected override onReset(): void {
    this.regs.ENTRYn.forEach((_, index) => this.map(index));
  }

  private map(index: number): void {
    const { INVALID, FLASH, PSRAM, PAGE } = this.regs.ENTRYn[index];
    this.mmu.map(index, INVALID || FLASH === PSRAM ? 'invalid' : FLASH ? 'flash' : 'psram', PAGE);
  }
}
