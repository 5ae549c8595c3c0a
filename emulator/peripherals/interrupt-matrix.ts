import { INTERRUPT_SOURCES, linesOfType, type InterruptSource } from '../chip/interrupts';
import { INTERRUPT, type INTERRUPT_REGISTERS } from '../chip/registers/interrupt';
import { Peripheral } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { InterruptLine } from '../core/wire';

const EXTERNAL = linesOfType('level', 'edge', 'nmi');
const NMI = linesOfType('nmi');

/** Routes 95 sources to the CPU's 26 external interrupts. Sources on one line are ORed. */
export class InterruptMatrix extends Peripheral<typeof INTERRUPT_REGISTERS> {
  /** Hears of each change of a source, by number, before the CPU does. It must not change the chip. */
  observer?: (source: number, isAsserted: boolean) => void;
  /** The sources own these levels, so a reset of the matrix leaves them. */
  private readonly asserted = this.sim.keep({ words: new Int32Array(3) }).words;
  private readonly maps = INTERRUPT_SOURCES.map((source) => this.regs[`PRO_${source}_MAP`]);

  protected override readonly live = { PRO_INTR_STATUS_n: { STATUS: (index: number) => this.asserted[index] } };

  constructor(
    sim: Simulation,
    private readonly driveCpu: (lines: number) => void,
  ) {
    super(INTERRUPT, sim);
  }

  line(source: InterruptSource): InterruptLine {
    const number = INTERRUPT_SOURCES.indexOf(source);
    const word = number >> 5;
    const bit = 1 << number;
    return {
      set: (asserted) => {
        const sources = asserted ? this.asserted[word] | bit : this.asserted[word] & ~bit;
        if (sources === this.asserted[word]) return;
        this.asserted[word] = sources;
        this.observer?.(number, Boolean(asserted));
        this.update();
      },
    };
  }

  isAsserted(source: number): boolean {
    return (this.asserted[source >> 5] & (1 << source)) !== 0;
  }

  /** The CPU interrupt that a source is mapped to. */
  lineOf(source: number): number {
    return this.maps[source].MAP;
  }

  get isNmiMasked(): boolean {
    return this.regs.CLOCK_GATE.PRO_NMI_MASK_HW === 1;
  }

  protected override update(): void {
    let lines = 0;
    for (let word = 0; word < this.asserted.length; word++) {
      for (let rest = this.asserted[word]; rest !== 0; rest &= rest - 1) {
        lines |= 1 << this.maps[word * 32 + 31 - Math.clz32(rest & -rest)].MAP;
      }
    }
    this.driveCpu(lines & EXTERNAL & (this.isNmiMasked ? ~NMI : -1));
  }
}
