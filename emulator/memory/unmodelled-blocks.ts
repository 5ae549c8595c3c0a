import { UNMODELLED_BLOCKS } from '../chip/unmodelled-blocks';
import { contains } from '../chip/memory-map';
import { hex } from '../core/format';
import type { Simulation } from '../core/simulation';

/** Stands in for every block without a model: a register reads back what was written, and firmware is told once. */
export class UnmodelledBlocks {
  private readonly state;

  constructor(private readonly sim: Simulation) {
    this.state = sim.keep({ words: {} as Record<number, number> });
  }

  peek(address: number): number {
    return this.state.words[address & ~3] ?? 0;
  }

  read(address: number): number {
    this.report(address);
    return this.peek(address);
  }

  write(address: number, word: number): void {
    this.report(address);
    this.state.words[address & ~3] = word >>> 0;
  }

  reset(): void {
    this.state.words = {};
  }

  private report(address: number): void {
    const block = UNMODELLED_BLOCKS.find((range) => contains(range, address));
    if (block?.startUpOffsets.includes((address & ~3) - block.start)) return;
    const name = block?.name ?? `The peripheral space at ${hex(address & ~0xfff)}`;
    this.sim.findings.reportNotModelled(name, 'its registers only keep what is written to them');
  }
}
