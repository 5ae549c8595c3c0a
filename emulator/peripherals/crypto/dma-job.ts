import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { DmaChannel } from './crypto-dma';

/** What an accelerator does with the blocks that DMA brings. */
export interface BlockWorker {
  blockSize(): number;
  cyclesPerBlock(): number;
  /** `left` counts the blocks that come after this one. */
  work(block: Uint8Array, left: number): void;
  finish(): void;
}

/** Blocks to an event, so that a long job does not cut the CPU's slices short. */
const BATCH = 8;

/** Takes a number of blocks from crypto DMA at an accelerator's pace, and waits whenever DMA has none. */
export class DmaJob {
  private readonly state;
  private readonly timer: CycleTimer;

  constructor(
    host: PartHost,
    clock: Clock,
    private readonly dma: DmaChannel,
    private readonly worker: BlockWorker,
  ) {
    this.state = host.keep({ isRunning: false, left: 0 });
    this.timer = host.cycleTimer(clock, () => this.runBatch());
    dma.onReady(() => this.state.isRunning && !this.timer.armed && this.schedule());
  }

  get isRunning(): boolean {
    return this.state.isRunning;
  }

  start(blocks: number): void {
    Object.assign(this.state, { isRunning: true, left: blocks });
    this.schedule();
  }

  private schedule(): void {
    this.timer.afterCycles(Math.max(Math.min(this.state.left, BATCH) * this.worker.cyclesPerBlock(), 1));
  }

  private runBatch(): void {
    const { state, worker } = this;
    for (let count = 0; state.left > 0; count++) {
      if (count === BATCH) return this.schedule();
      const block = this.dma.take(worker.blockSize());
      if (!block) return;
      worker.work(block, --state.left);
    }
    state.isRunning = false;
    worker.finish();
  }
}
