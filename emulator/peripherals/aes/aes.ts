import { AES, AES_REGISTERS } from '../../chip/registers/aes';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaChannel } from '../crypto/crypto-dma';
import { DmaJob } from '../crypto/dma-job';
import { areEqual, bytesIn, putBytes } from '../crypto/register-bytes';
import { checkNotBorrowed, type Borrower } from '../crypto/sharing';
import { BLOCK_BYTES, BLOCK_MODES, chain, Cipher } from './block-modes';
import { Gcm } from './gcm';

export interface AesPorts {
  readonly apb: Clock;
  readonly dma: DmaChannel;
  readonly interrupt: InterruptLine;
  readonly borrowers: readonly Borrower[];
}

const { IDLE, WORK, DONE } = AES_REGISTERS.STATE.fields.STATE.values;

/** By KEY_LENGTH, whose last value is reserved. The manual gives the range of the cycles. */
const AES256 = { keyWords: 8, encryptCycles: 15, decryptCycles: 22 };
const KEY_SIZES = [
  { keyWords: 4, encryptCycles: 11, decryptCycles: 21 },
  { keyWords: 6, encryptCycles: 13, decryptCycles: 22 },
  AES256,
  AES256,
];
export const { encryptCycles: AES256_ENCRYPT_CYCLES, decryptCycles: AES256_DECRYPT_CYCLES } = AES256;

/** Between the order of the registers and that of the standard, either way. */
function reordered(bytes: Uint8Array, keepsWordOrder: number, keepsByteOrder: number): Uint8Array {
  const lastWord = bytes.length / 4 - 1;
  return bytes.map((_, index) => {
    const word = keepsWordOrder ? index >> 2 : lastWord - (index >> 2);
    return bytes[word * 4 + (keepsByteOrder ? index & 3 : 3 - (index & 3))];
  });
}

/** The AES accelerator: one block from its registers, or a chain of them through crypto DMA. */
export class Aes extends Peripheral<typeof AES_REGISTERS> {
  private readonly engineClock = this.clock();
  private readonly blockDone = this.cycleTimer(this.engineClock, () => this.finishBlock());
  private readonly state = this.keep({
    result: new Uint8Array(BLOCK_BYTES) as Uint8Array,
    task: 'block' as 'block' | 'subkey' | 'chain' | 'gcm',
    hasInterrupt: false,
  });
  private readonly job: DmaJob;
  private readonly gcm: Gcm;
  private lastCipher?: Cipher;

  protected override readonly onWrite: WriteHandlers<typeof AES_REGISTERS> = {
    TRIGGER: () => this.regs.TRIGGER.TRIGGER && this.regs.STATE.STATE === IDLE && this.trigger(),
    CONTINUE: () => this.regs.CONTINUE.CONTINUE && this.continueGcm(),
    DMA_EXIT: () => {
      if (this.regs.STATE.STATE === DONE) this.regs.STATE.STATE = IDLE;
    },
    INT_CLR: () => {
      if (this.regs.INT_CLR.INT_CLR) this.state.hasInterrupt = false;
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: AesPorts,
  ) {
    super(AES, sim);
    this.engineClock.follow(ports.apb);
    this.gcm = new Gcm(this.host, this.regs, ports.dma);
    this.job = new DmaJob(this.host, this.engineClock, ports.dma, {
      blockSize: () => BLOCK_BYTES,
      cyclesPerBlock: () => this.cyclesPerBlock,
      work: (block, left) =>
        this.state.task === 'gcm' ? this.gcm.work(this.cipher, block, left) : this.chainBlock(block, left),
      finish: () => {
        this.regs.STATE.STATE = DONE;
        this.state.hasInterrupt = true;
      },
    });
  }

  protected override update(): void {
    this.ports.interrupt.set(this.state.hasInterrupt && this.regs.INT_ENA.INT_ENA);
  }

  private get cipher(): Cipher {
    const { KEY_n, MODE, ENDIAN } = this.regs;
    const words = KEY_n.slice(0, KEY_SIZES[MODE.KEY_LENGTH].keyWords);
    const key = reordered(bytesIn(words), ENDIAN.KEY_WORDS, ENDIAN.KEY_BYTES);
    if (!this.lastCipher || !areEqual(key, this.lastCipher.key)) this.lastCipher = new Cipher(key);
    return this.lastCipher;
  }

  /** The stream modes run the cipher forwards in both directions, and CFB8 runs it for each byte. */
  private get cyclesPerBlock(): number {
    const { MODE, DMA_ENABLE, BLOCK_MODE } = this.regs;
    const { encryptCycles, decryptCycles } = KEY_SIZES[MODE.KEY_LENGTH];
    const mode = DMA_ENABLE.DMA_ENABLE ? BLOCK_MODE.BLOCK_MODE : BLOCK_MODES.ECB;
    if (mode === BLOCK_MODES.CFB8) return encryptCycles * BLOCK_BYTES;
    return MODE.DECRYPT && (mode === BLOCK_MODES.ECB || mode === BLOCK_MODES.CBC) ? decryptCycles : encryptCycles;
  }

  private trigger(): void {
    const { regs, state } = this;
    checkNotBorrowed(this.sim.findings, AES, this.ports.borrowers);
    regs.STATE.STATE = WORK;
    if (!regs.DMA_ENABLE.DMA_ENABLE) {
      const input = reordered(bytesIn(regs.TEXT_IN_n), regs.ENDIAN.TEXT_IN_WORDS, regs.ENDIAN.TEXT_IN_BYTES);
      this.startBlock('block', regs.MODE.DECRYPT ? this.cipher.decrypt(input) : this.cipher.encrypt(input));
    } else if (regs.BLOCK_MODE.BLOCK_MODE === BLOCK_MODES.GCM) {
      this.startBlock('subkey', this.cipher.encrypt(new Uint8Array(BLOCK_BYTES)));
    } else {
      state.task = 'chain';
      this.job.start(regs.BLOCK_NUM.BLOCK_NUM);
    }
  }

  private startBlock(task: 'block' | 'subkey', result: Uint8Array): void {
    Object.assign(this.state, { task, result });
    this.blockDone.afterCycles(this.cyclesPerBlock);
  }

  /** The manual has DONE after GCM's subkey, but ESP-IDF waits there for IDLE. */
  private finishBlock(): void {
    const { H_n, TEXT_OUT_n, ENDIAN, STATE } = this.regs;
    const { task, result } = this.state;
    if (task === 'subkey') putBytes(H_n, result);
    else putBytes(TEXT_OUT_n, reordered(result, ENDIAN.TEXT_OUT_WORDS, ENDIAN.TEXT_OUT_BYTES));
    STATE.STATE = IDLE;
  }

  private continueGcm(): void {
    if (this.state.task !== 'subkey' || this.regs.STATE.STATE !== IDLE) return;
    this.state.task = 'gcm';
    this.regs.STATE.STATE = WORK;
    this.job.start(this.gcm.begin());
  }

  private chainBlock(input: Uint8Array, left: number): void {
    const { BLOCK_MODE, MODE, INC_SEL, IV_n } = this.regs;
    const counterBytes = INC_SEL.INC_SEL ? BLOCK_BYTES : 4;
    const chaining = { mode: BLOCK_MODE.BLOCK_MODE, decrypts: MODE.DECRYPT === 1, counterBytes };
    const [output, iv] = chain(this.cipher, chaining, bytesIn(IV_n), input);
    putBytes(IV_n, iv);
    this.ports.dma.give(output, left === 0);
  }
}
