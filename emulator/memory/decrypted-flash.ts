import { contains, sizeOf } from '../chip/memory-map';
import type { HostMemory } from './host-memory';
import type { Tlb } from './tlb';
import { XTS_BLOCK, type Xts } from './xts';

/** No smaller than what the TLB or the JIT uses on the strength of one translation. */
const PIECE_SIZE = 0x2000;

/**
 * Flash as the caches show it while they decrypt: a second copy in host memory, so that code runs from it at full
 * speed. Each piece is decrypted when it is first used. It follows from the flash and the key, so it is not saved.
 */
export class DecryptedFlash {
  private cipher?: Xts;
  private readonly isReady: Uint8Array;

  constructor(
    private readonly memory: HostMemory,
    private readonly tlb: Tlb,
  ) {
    this.isReady = new Uint8Array(Math.ceil(sizeOf(memory.flash) / PIECE_SIZE));
    memory.onFlashChange = (offset, length) => this.cipher && this.forget(offset - memory.flash.start, length);
  }

  /** Without a cipher, the caches show the flash itself. */
  use(cipher: Xts | undefined): void {
    if (cipher === this.cipher) return;
    this.cipher = cipher;
    this.forget(0, sizeOf(this.memory.flash));
    this.tlb.flush();
  }

  /** Where the caches find what is at a host offset. */
  locate(offset: number): number {
    const { cipher, memory } = this;
    if (!cipher || !contains(memory.flash, offset)) return offset;
    const address = offset - memory.flash.start;
    const piece = Math.floor(address / PIECE_SIZE);
    if (!this.isReady[piece]) {
      const start = piece * PIECE_SIZE;
      const stored = memory.bytes.slice(memory.flash.start + start, memory.flash.start + start + PIECE_SIZE);
      memory.bytes.set(cipher.decrypt(stored, 'flash', start), memory.decryptedFlash.start + start);
      this.isReady[piece] = 1;
    }
    return memory.decryptedFlash.start + address;
  }

  /** For a debugger: changes the flash so that the caches show `data`, within one page, where `locate` has just given. */
  poke(offset: number, data: Uint8Array): void {
    const { memory } = this;
    const start = offset - (offset % XTS_BLOCK);
    const address = start - memory.decryptedFlash.start;
    const blocks = memory.bytes.slice(start, Math.ceil((offset + data.length) / XTS_BLOCK) * XTS_BLOCK);
    blocks.set(data, offset - start);
    memory.copyIn(memory.flash.start + address, this.cipher?.encrypt(blocks, 'flash', address) ?? blocks);
  }

  private forget(address: number, length: number): void {
    const pieces = this.isReady.subarray(Math.floor(address / PIECE_SIZE), Math.ceil((address + length) / PIECE_SIZE));
    const start = address - (address % XTS_BLOCK);
    const end = Math.ceil((address + length) / XTS_BLOCK) * XTS_BLOCK;
    // Compiled code outlives a stale piece, so it must hear of every change.
    this.memory.outdate(this.memory.decryptedFlash.start + start, end - start);
    if (!pieces.includes(1)) return;
    pieces.fill(0);
    this.tlb.flush();
  }
}
