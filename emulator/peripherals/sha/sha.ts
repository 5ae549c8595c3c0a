import { SHA, SHA_REGISTERS } from '../../chip/registers/sha';
import type { Clock } from '../../core/clock';
import { Peripheral } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { COMPRESSIONS } from './compression';

const { SHA512_T } = SHA_REGISTERS.MODE.fields.MODE.values;

const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

/** The SHA accelerator in its typical mode, where the CPU supplies each block. */
export class Sha extends Peripheral<typeof SHA_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly done = this.cycleTimer(this.engineClock, () => this.finish());
  private readonly state = this.keep({ digest: [] as number[] });

  protected override readonly live = { BUSY: { BUSY_STATE: () => this.done.armed } };

  protected override readonly onWrite = {
    START: () => this.regs.START.START && this.start(),
    CONTINUE: () =>
      this.regs.CONTINUE.CONTINUE &&
      this.hash(
        this.regs.H_n.map(({ H }) => swapBytes(H)),
        this.message(),
      ),
    DMA_START: () => this.reportDma(),
    DMA_CONTINUE: () => this.reportDma(),
  };

  constructor(sim: Simulation, apb: Clock) {
    super(SHA, sim);
    this.engineClock.follow(apb);
  }

  private start(): void {
    const mode = this.regs.MODE.MODE;
    const { initial } = COMPRESSIONS[mode];
    if (mode !== SHA512_T) return this.hash(initial, this.message());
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
    const block = new DataView(new ArrayBuffer(COMPRESSIONS[this.regs.MODE.MODE].blockSize));
    for (let word = 0; word < block.byteLength / 4; word++) block.setUint32(word * 4, this.regs.M_n[word].word, true);
    return block;
  }

  private hash(state: readonly number[], block: DataView): void {
    const compression = COMPRESSIONS[this.regs.MODE.MODE];
    this.state.digest = compression.apply(state, block);
    this.done.afterCycles(compression.cycles);
  }

  private finish(): void {
    this.state.digest.forEach((word, index) => (this.regs.H_n[index].word = swapBytes(word)));
  }

  private reportDma(): void {
    this.sim.findings.reportNotModelled('SHA over DMA', 'the digest stays as it was');
  }
}
