import { ghash } from '@noble/ciphers/_polyval.js';
import type { AES_REGISTERS } from '../../chip/registers/aes';
import type { PartHost } from '../../core/peripheral';
import type { RegisterViews } from '../../core/register-view';
import type { DmaChannel } from '../crypto/crypto-dma';
import { bytesIn, putBytes, xor } from '../crypto/register-bytes';
import { BLOCK_BYTES, incremented, type Cipher } from './block-modes';

const COUNTER_BYTES = 4;

/** GCM (SP 800-38D) on what DMA brings: the additional data, the text, and one block with their lengths. */
export class Gcm {
  private readonly state;

  constructor(
    host: PartHost,
    private readonly regs: RegisterViews<typeof AES_REGISTERS>,
    private readonly dma: DmaChannel,
  ) {
    const zeros = (): Uint8Array => new Uint8Array(BLOCK_BYTES);
    this.state = host.keep({ textBlocks: 0, counter: zeros(), hash: zeros() });
  }

  /** Gives the number of blocks that it needs. */
  begin(): number {
    const { regs, state } = this;
    state.textBlocks = regs.BLOCK_NUM.BLOCK_NUM;
    state.counter = bytesIn(regs.J0_n);
    state.hash.fill(0);
    return regs.AAD_BLOCK_NUM.AAD_BLOCK_NUM + state.textBlocks + 1;
  }

  work(cipher: Cipher, input: Uint8Array, left: number): void {
    const { regs, state } = this;
    const hashed = left > 0 && left <= state.textBlocks ? this.crypt(cipher, input, left === 1) : input;
    state.hash = ghash(xor(state.hash, hashed), bytesIn(regs.H_n));
    if (left === 0) putBytes(regs.T0_n, xor(state.hash, cipher.encrypt(bytesIn(regs.J0_n))));
  }

  /** Sends the result to DMA, and gives the ciphertext to hash. */
  private crypt(cipher: Cipher, input: Uint8Array, isLast: boolean): Uint8Array {
    const { regs, state } = this;
    state.counter = incremented(state.counter, COUNTER_BYTES);
    const output = xor(input, cipher.encrypt(state.counter));
    this.dma.give(output, isLast);
    if (regs.MODE.DECRYPT) return input;
    const bits = regs.REMAINDER_BIT_NUM.REMAINDER_BIT_NUM;
    return isLast && bits > 0 ? leadingBits(output, bits) : output;
  }
}

const leadingBits = (block: Uint8Array, bits: number): Uint8Array =>
  block.map((byte, index) => byte & (0xff00 >> Math.min(Math.max(bits - index * 8, 0), 8)));
