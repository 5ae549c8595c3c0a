import { CRYPTO_DMA, CRYPTO_DMA_REGISTERS } from '../../chip/registers/crypto-dma';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaMemory } from '../dma/descriptor';
import { InLink } from '../dma/in-link';
import { commandInLink, commandOutLink } from '../dma/link-registers';
import { OutLink, type Chunk } from '../dma/out-link';

export interface CryptoDmaPorts {
  readonly apb: Clock;
  readonly memory: DmaMemory;
  readonly interrupt: InterruptLine;
}

/** Crypto DMA as an accelerator sees it. */
export interface DmaChannel {
  /** The next block of input, filled up with zeros at an EOF. Undefined if the accelerator must wait. */
  take(size: number): Uint8Array | undefined;
  give(result: Uint8Array, isLast: boolean): void;
  /** Called when an accelerator that had to wait may be able to go on. */
  onReady(listener: () => void): void;
}

const ENGINES = CRYPTO_DMA_REGISTERS.AES_SHA_SELECT.fields.SELECT.values;
/** Estimates, not measured on a chip: a FIFO of 16 words, and a word in each APB cycle. */
const FIFO_BYTES = 64;
const BURST_CYCLES = FIFO_BYTES / 4;
/** In no time; a ring of empty descriptors would otherwise hang the host. */
const MAX_DESCRIPTORS_AT_ONCE = 8;
const SMALLEST_EXTERNAL_BLOCK = 16;

/** Feeds AES or SHA from a transmit list, and stores AES's results through a receive list. They set the pace. */
export class CryptoDma extends Peripheral<typeof CRYPTO_DMA_REGISTERS> {
  private readonly state = this.keep({ input: [] as number[], results: [] as number[], endsPacket: false });
  private readonly dmaClock = this.clock();
  private readonly burst = this.cycleTimer(this.dmaClock, () => this.goOn());
  private readonly listeners: (() => void)[] = [];
  private readonly outLink: OutLink;
  private readonly inLink: InLink;

  protected override readonly live: LiveFields<typeof CRYPTO_DMA_REGISTERS> = {
    OUT_STATUS: { OUT_EMPTY: () => this.state.input.length === 0 },
    IN_STATUS: { IN_FULL: () => this.isBackedUp, IN_EMPTY: () => this.state.results.length === 0 },
    OUT_LINK: { OUTLINK_PARK: () => this.outLink.parked },
    IN_LINK: { INLINK_PARK: () => this.inLink.parked },
    STATE0: { INLINK_DSCR_ADDR: () => this.inLink.history[0] >>> 2 },
    STATE1: { OUTLINK_DSCR_ADDR: () => this.outLink.history[0] >>> 2 },
    IN_DSCR: { INLINK_DSCR: () => this.inLink.history[0] },
    IN_DSCR_BF0: { INLINK_DSCR_BF0: () => this.inLink.history[1] },
    IN_DSCR_BF1: { INLINK_DSCR_BF1: () => this.inLink.history[2] },
    OUT_DSCR: { OUTLINK_DSCR: () => this.outLink.history[0] },
    OUT_DSCR_BF0: { OUTLINK_DSCR_BF0: () => this.outLink.history[1] },
    OUT_DSCR_BF1: { OUTLINK_DSCR_BF1: () => this.outLink.history[2] },
  };

  protected override readonly onWrite: WriteHandlers<typeof CRYPTO_DMA_REGISTERS> = {
    CONF0: () => this.configure(),
    OUT_LINK: () => {
      commandOutLink(this.outLink, this.regs.OUT_LINK);
      this.wake();
    },
    IN_LINK: () => {
      commandInLink(this.inLink, this.regs.IN_LINK);
      this.wake();
    },
    AES_SHA_SELECT: () => this.wake(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: CryptoDmaPorts,
  ) {
    super(CRYPTO_DMA, sim);
    this.dmaClock.follow(ports.apb);
    const { regs } = this;
    const common = {
      name: 'Crypto DMA',
      memory: ports.memory,
      events: regs.INT_RAW,
      checksOwner: () => regs.CONF1.CHECK_OWNER === 1,
      externalBlockSize: () => SMALLEST_EXTERNAL_BLOCK << regs.CONF1.EXT_MEM_BK_SIZE,
    };
    this.inLink = new InLink(this.host, { ...common, ownerAfterUse: () => 0 });
    this.outLink = new OutLink(this.host, {
      ...common,
      ownerAfterUse: () => (regs.CONF0.OUT_AUTO_WRBACK ? 0 : undefined),
      onEof: (address, addressBefore) => {
        regs.OUT_EOF_DES_ADDR.word = address;
        regs.OUT_EOF_BFR_DES_ADDR.word = addressBefore;
        regs.INT_RAW.OUT_EOF = 1;
      },
    });
  }

  channel(engine: keyof typeof ENGINES): DmaChannel {
    const { AES_SHA_SELECT, CONF0 } = this.regs;
    return {
      take: (size) => {
        const isServed = AES_SHA_SELECT.SELECT === ENGINES[engine] && !CONF0.MEM_TRANS_EN;
        const block = isServed && (engine === 'SHA' || !this.isBackedUp) ? this.gather(size) : undefined;
        this.update();
        return block;
      },
      give: (result, isLast) => {
        this.store(result, isLast);
        this.update();
      },
      onReady: (listener) => void this.listeners.push(listener),
    };
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private get isBackedUp(): boolean {
    return this.state.results.length >= FIFO_BYTES || this.state.endsPacket;
  }

  private configure(): void {
    const { CONF0 } = this.regs;
    if (CONF0.IN_RST) {
      this.inLink.reset();
      Object.assign(this.state, { results: [], endsPacket: false });
    }
    if (CONF0.OUT_RST) {
      this.outLink.reset();
      this.state.input = [];
    }
    this.wake();
  }

  private wake(): void {
    if (!this.burst.armed) this.burst.afterCycles(BURST_CYCLES);
  }

  private goOn(): void {
    this.drain();
    if (this.regs.CONF0.MEM_TRANS_EN) this.copy();
    for (const listener of this.listeners) listener();
  }

  private fetch(limit: number): Chunk | undefined {
    const chunk = this.outLink.read(limit);
    if (chunk?.endsList) this.regs.INT_RAW.OUT_TOTAL_EOF = 1;
    return chunk;
  }

  private copy(): void {
    const chunk = this.isBackedUp ? undefined : this.fetch(FIFO_BYTES);
    if (!chunk) return;
    this.store(chunk.data, chunk.endsPacket);
    this.wake();
  }

  private gather(size: number): Uint8Array | undefined {
    const { input } = this.state;
    for (let count = 0; input.length < size; count++) {
      // While the clock is gated, the timer waits for it.
      if (count === MAX_DESCRIPTORS_AT_ONCE || !this.dmaClock.running) return void this.wake();
      const chunk = this.fetch(size - input.length);
      if (!chunk) return undefined;
      input.push(...chunk.data);
      if (chunk.endsPacket && input.length > 0) break;
    }
    const block = new Uint8Array(size);
    block.set(input.splice(0, size));
    return block;
  }

  private store(data: Uint8Array, endsPacket: boolean): void {
    this.state.results.push(...data);
    this.state.endsPacket = endsPacket;
    this.drain();
  }

  private drain(): void {
    const { state, inLink } = this;
    for (let count = 0; state.results.length > 0; count++) {
      if (count === MAX_DESCRIPTORS_AT_ONCE) return this.wake();
      const stored = inLink.write(Uint8Array.from(state.results));
      if (stored === undefined) return;
      state.results.splice(0, stored);
    }
    if (!state.endsPacket) return inLink.closeIfFull();
    const address = inLink.endPacket();
    if (address === undefined) return;
    state.endsPacket = false;
    this.regs.IN_SUC_EOF_DES_ADDR.word = address;
    this.regs.INT_RAW.IN_SUC_EOF = 1;
  }
}
