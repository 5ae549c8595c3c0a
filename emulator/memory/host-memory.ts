import { DRAM, ROM, RTC_FAST_DATA, RTC_SLOW, sizeOf, type Range } from '../chip/memory-map';
import type { Saveable } from '../core/state';

/** The size of an access in bytes. */
export type Size = 1 | 2 | 4;

const WASM_PAGE = 0x1_0000;
const after = (previous: Range, size: number): Range => ({ start: previous.end, end: previous.end + size });

// The fixed part of the layout. The host commits only the parts of the two large tables that are used.
export const CPU_STATE: Range = { start: 0, end: WASM_PAGE };
export const TLB_TABLE = after(CPU_STATE, 0x10_0000);
export const ENTRY_TABLE = after(TLB_TABLE, 0x100_0000);
export const HOST_ROM = after(ENTRY_TABLE, sizeOf(ROM));
export const HOST_SRAM = after(HOST_ROM, sizeOf(DRAM));
export const HOST_RTC_FAST = after(HOST_SRAM, sizeOf(RTC_FAST_DATA));
export const HOST_RTC_SLOW = after(HOST_RTC_FAST, sizeOf(RTC_SLOW));

/** Snapshots share every chunk that has not changed. */
const CHUNK_BITS = 12;
const CHUNK_SIZE = 1 << CHUNK_BITS;
export const WATCH_BITS = 8;

type Chunks = readonly Uint8Array[];

/**
 * One WebAssembly memory that holds the CPU's state and every memory of the chip and board. Whoever changes chip
 * memory calls `touch` first, which is what keeps snapshots and compiled code right.
 */
export class HostMemory implements Saveable<Chunks> {
  readonly wasm: WebAssembly.Memory;
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly flash: Range;
  readonly psram: Range;
  /** Not saved, and not even committed by the host unless flash is encrypted. */
  readonly decryptedFlash: Range;
  /** Non-zero for each 256-byte page whose changes `onWatchedChange` must hear of. */
  readonly watched: Uint8Array;
  onWatchedChange: (offset: number, length: number) => void = () => {};
  /** Called before the change. */
  onFlashChange: (offset: number, length: number) => void = () => {};
  /** Every chunk counts as clean again, so fast paths that skip `touch` must be closed. */
  onCleaned: () => void = () => {};

  private readonly view: DataView;
  private readonly dirty: Uint8Array;
  private lastSaved: Chunks = [];

  constructor(flashSize: number, psramSize: number) {
    this.flash = after(HOST_RTC_SLOW, flashSize);
    this.psram = after(this.flash, psramSize);
    this.decryptedFlash = after(this.psram, flashSize);
    const pages = Math.ceil(this.decryptedFlash.end / WASM_PAGE);
    this.wasm = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = this.wasm.buffer;
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
    this.watched = new Uint8Array(this.decryptedFlash.end >> WATCH_BITS);
    this.dirty = new Uint8Array((this.psram.end - HOST_SRAM.start) >> CHUNK_BITS).fill(1);
  }

  /** Zero-extended; a word is signed. */
  read(offset: number, size: Size): number {
    if (size === 4) return this.view.getInt32(offset, true);
    return size === 2 ? this.view.getUint16(offset, true) : this.bytes[offset];
  }

  write(offset: number, size: Size, value: number): void {
    if (size === 4) this.view.setInt32(offset, value, true);
    else if (size === 2) this.view.setUint16(offset, value, true);
    else this.bytes[offset] = value;
  }

  /** Announces a change to these bytes. */
  touch(offset: number, length: number): void {
    const last = offset + length - 1;
    for (let chunk = chunkOf(offset); chunk <= chunkOf(last); chunk++) this.dirty[chunk] = 1;
    if (offset >= this.flash.start && offset < this.flash.end) this.onFlashChange(offset, length);
    this.outdate(offset, length);
  }

  /** Drops any code that was compiled from these bytes. */
  outdate(offset: number, length: number): void {
    const last = offset + length - 1;
    for (let page = offset >> WATCH_BITS; page <= last >> WATCH_BITS; page++) {
      if (this.watched[page]) return this.onWatchedChange(offset, length);
    }
  }

  copyIn(offset: number, data: Uint8Array): void {
    this.touch(offset, data.length);
    this.bytes.set(data, offset);
  }

  fill({ start, end }: Range, value: number): void {
    this.touch(start, end - start);
    this.bytes.fill(value, start, end);
  }

  save(): Chunks {
    const chunks = this.lastSaved.slice();
    for (let chunk = this.dirty.indexOf(1); chunk >= 0; chunk = this.dirty.indexOf(1, chunk + 1)) {
      const now = this.bytes.subarray(startOf(chunk), startOf(chunk + 1));
      // Erased flash and unused PSRAM are long runs of equal chunks.
      chunks[chunk] = [chunks[chunk], chunks[chunk - 1]].find((other) => other && same(other, now)) ?? now.slice();
    }
    return this.markClean(chunks);
  }

  restore(chunks: Chunks): void {
    chunks.forEach((saved, chunk) => {
      if (saved === this.lastSaved[chunk] && !this.dirty[chunk]) return;
      // Page by page, so that compiled code survives a change to the data beside it.
      for (let start = 0; start < CHUNK_SIZE; start += 1 << WATCH_BITS) {
        const page = saved.subarray(start, start + (1 << WATCH_BITS));
        const offset = startOf(chunk) + start;
        if (!same(page, this.bytes.subarray(offset, offset + page.length))) this.copyIn(offset, page);
      }
    });
    this.markClean(chunks);
  }

  private markClean(chunks: Chunks): Chunks {
    this.dirty.fill(0);
    this.onCleaned();
    return (this.lastSaved = chunks);
  }
}

const chunkOf = (offset: number): number => (offset - HOST_SRAM.start) >> CHUNK_BITS;
const startOf = (chunk: number): number => HOST_SRAM.start + (chunk << CHUNK_BITS);

/** For word-aligned runs of equal length. */
export function same(a: Uint8Array, b: Uint8Array): boolean {
  const first = new Int32Array(a.buffer, a.byteOffset, a.length / 4);
  const second = new Int32Array(b.buffer, b.byteOffset, b.length / 4);
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}
