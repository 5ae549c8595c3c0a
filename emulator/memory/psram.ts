import { sizeOf, type Range } from '../chip/memory-map';
import type { DataCache } from './data-cache';
import type { MemoryEncryption } from './encryption';
import { addressed, repeated, type SpiMemory, type SpiTransaction } from './spi-memory';
import { XTS_BLOCK } from './xts';

const READS = [0x03, 0x0b, 0xeb];
const WRITES = [0x02, 0x38];
const READ_ID = 0x9f;

const AP_MEMORY = 0x0d;
const KNOWN_GOOD_DIE = 0x5d;
const SMALLEST_SIZE = 2 * 1024 * 1024;

/** A serial PSRAM chip, as SPI1 reaches it. Mode commands change only the width of the bus, so they do nothing here. */
export class Psram implements SpiMemory {
  constructor(
    private readonly range: Range,
    private readonly cache: DataCache,
    private readonly encryption: Pick<MemoryEncryption, 'readCipher'>,
  ) {}

  transact(transaction: SpiTransaction): Uint8Array | undefined {
    const size = sizeOf(this.range);
    if (size === 0) return undefined;
    const { command, readLength: length } = transaction;
    if (command === READ_ID) {
      // The top three bits of the third byte give the density: 0 for 2 MB, 1 for 4 MB, 2 for 8 MB.
      return repeated([AP_MEMORY, KNOWN_GOOD_DIE, Math.log2(size / SMALLEST_SIZE) << 5, 0, 0, 0, 0, 1], length);
    }
    const { address, data } = addressed(transaction);
    if (WRITES.includes(command)) data.forEach((byte, index) => this.write((address + index) % size, byte));
    return READS.includes(command)
      ? Uint8Array.from({ length }, (_, index) => this.read((address + index) % size))
      : undefined;
  }

  private read(address: number): number {
    return this.storedBlock(address - (address % XTS_BLOCK))[address % XTS_BLOCK];
  }

  private write(address: number, value: number): void {
    const cipher = this.encryption.readCipher;
    if (!cipher) return this.cache.writeChip(this.range.start + address, value);
    const start = address - (address % XTS_BLOCK);
    const block = this.storedBlock(start);
    block[address - start] = value;
    cipher
      .decrypt(block, 'psram', start)
      .forEach((byte, index) => this.cache.writeChip(this.range.start + start + index, byte));
  }

  /** Host memory holds what the caches would read, so any decryption is undone here. */
  private storedBlock(start: number): Uint8Array {
    const block = Uint8Array.from({ length: XTS_BLOCK }, (_, index) =>
      this.cache.readChip(this.range.start + start + index),
    );
    return this.encryption.readCipher?.encrypt(block, 'psram', start) ?? block;
  }
}
