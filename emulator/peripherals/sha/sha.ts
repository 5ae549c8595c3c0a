import { SHA, SHA_REGISTERS } from '../../chip/registers/sha';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import { viewOf } from '../../firmware/bytes';
import type { DmaChannel } from '../crypto/crypto-dma';
import { DmaJob } from '../crypto/dma-job';
import { checkNotBorrowed, type Borrower } from '../crypto/sharing';
import { COMPRESSIONS, swapBytes, type Compression } from './compression';

export interface ShaPorts {
  readonly apb: Clock;
  readonly dma: DmaChannel;
  readonly interrupt: InterruptLine;
  readonly borrowers: readonly Borrower[];
}

const { SHA512_T } = SHA_REGISTERS.MODE.fields.MODE.values;

/** The SHA accelerator. The CPU supplies each block, or crypto DMA a number of them; software does the padding. */
export class Sha extends Peripheral<typeof SHA_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly done = this.cycleTimer(this.engineClock, () => this.show(this.state.digest));
  private readonly state = this.keep({ digest: [] as number[], hasInterrupt: false });
  private readonly job: DmaJob;

  protected override readonly live = { BUSY: { BUSY_STATE: () => this.done.armed || this.job.isRunning } };

  protected override readonly onWrite: WriteHandlers<typeof SHA_REGISTERS> = {
    START: () => this.regs.START.START && this.start(),
    CONTINUE: () => this.regs.CONTINUE.CONTINUE && this.hash(this.digest, this.message()),
    DMA_START: () => this.regs.DMA_START.DMA_START && this.startDma(this.compression.initial),
    DMA_CONTINUE: () => this.regs.DMA_CONTINUE.DMA_CONTINUE && this.startDma(this.digest),
    INT_CLEAR: () => {
      if (this.regs.INT_CLEAR.CLEAR_INTERRUPT) this.state.hasInterrupt = false;
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: ShaPorts,
  ) {
    super(SHA, sim);
    this.engineClock.follow(ports.apb);
    this.job = new DmaJob(this.host, this.engineClock, ports.dma, {
      blockSize: () => this.compression.blockSize,
      cyclesPerBlock: () => this.compression.cycles,
      work: (block) => this.show(this.compression.apply(this.digest, viewOf(block))),
      finish: () => (this.state.hasInterrupt = true),
    });
  }

  protected override update(): void {
    this.ports.interrupt.set(this.state.hasInterrupt && this.regs.INT_ENA.INTERRUPT_ENA);
  }

  private get compression(): Compression {
    return COMPRESSIONS[this.regs.MODE.MODE];
  }

  private get digest(): number[] {
    return this.regs.H_n.map(({ H }) => swapBytes(H));
  }

  private show(digest: readonly number[]): void {
    digest.forEach((word, index) => (this.regs.H_n[index].word = swapBytes(word)));
  }

  private start(): void {
    const { initial } = this.compression;
    if (this.regs.MODE.MODE !== SHA512_T) return this.hash(initial, this.message());
    // FIPS 180-4, 5.3.6: the initial value is a hash of the algorithm's name.
    const block = new DataView(new ArrayBuffer(128));
    [...'SHA-512/'].forEach((letter, index) => block.setUint8(index, letter.charCodeAt(0)));
    block.setUint32(8, this.regs.T_STRING.T_STRING);
    block.setUint8(127, this.regs.T_LENGTH.T_LENGTH);
    this.hash(
      initial.map((word) => word ^ 0xa5a5_a5a5),
      block,
    );
  }

  private message(): DataView {
    const block = new DataView(new ArrayBuffer(this.compression.blockSize));
    for (let word = 0; word < block.byteLength / 4; word++) block.setUint32(word * 4, this.regs.M_n[word].word, true);
    return block;
  }

  private hash(state: readonly number[], block: DataView): void {
    if (this.job.isRunning) return;
    checkNotBorrowed(this.sim.findings, SHA, this.ports.borrowers);
    this.state.digest = this.compression.apply(state, block);
    this.done.afterCycles(this.compression.cycles);
  }

  private startDma(state: readonly number[]): void {
    if (this.job.isRunning) return;
    checkNotBorrowed(this.sim.findings, SHA, this.ports.borrowers);
    this.show(state);
    this.job.start(this.regs.DMA_BLOCK_NUM.DMA_BLOCK_NUM);
  }
}
