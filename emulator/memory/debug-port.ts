import { internalOffset, isCached, NOT_MEMORY, type Bus } from './bus';
import { HOST_ROM } from './host-memory';
import { isPeripheral } from './peripheral-bus';
import { PAGE_SIZE } from './tlb';

/** Memory as a debugger or loader sees it. Reads have no side effects, and work while the caches are off. */
export class DebugPort {
  constructor(private readonly bus: Bus) {}

  /** The readable bytes from `address` on: fewer than `length` if they run into a hole. */
  peek(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let index = 0; index < length; index++) {
      const byte = this.peekByte(address + index);
      if (byte === undefined) return bytes.subarray(0, index);
      bytes[index] = byte;
    }
    return bytes;
  }

  /** Unsigned. */
  peekWord(address: number): number | undefined {
    const bytes = this.peek(address, 4);
    return bytes.length === 4 ? (bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24)) >>> 0 : undefined;
  }

  /** Writes to RAM, or to the flash or PSRAM behind a cache window. Returns how many bytes it could write. */
  poke(address: number, data: Uint8Array): number {
    const { memory, decryptedFlash } = this.bus;
    for (let index = 0; index < data.length;) {
      const offset = this.offsetOf(address + index);
      if (offset < HOST_ROM.end) return index;
      const inPage = data.subarray(index, index + PAGE_SIZE - ((address + index) % PAGE_SIZE));
      if (offset < memory.decryptedFlash.start) memory.copyIn(offset, inPage);
      else decryptedFlash.poke(offset, inPage);
      index += inPage.length;
    }
    return data.length;
  }

  private offsetOf(address: number): number {
    return isCached(address) ? this.bus.mmu.translate(address) : internalOffset(address);
  }

  private peekByte(address: number): number | undefined {
    const offset = this.offsetOf(address);
    if (offset !== NOT_MEMORY) return this.bus.memory.bytes[offset];
    return isPeripheral(address) ? (this.bus.peripherals.peek(address) >>> ((address & 3) * 8)) & 0xff : undefined;
  }
}
