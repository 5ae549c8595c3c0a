import { contains, DRAM } from '../../chip/memory-map';
import type { DmaPort } from '../../memory/dma-port';

export type DmaMemory = Pick<DmaPort, 'read' | 'write'>;

/** One entry of a linked list: three words in internal RAM. */
export interface Descriptor {
  readonly address: number;
  readonly size: number;
  readonly length: number;
  readonly sucEof: boolean;
  readonly ownedByDma: boolean;
  readonly buffer: number;
  readonly next: number;
}

/** What hardware writes back. The rest of the first word is kept. */
export interface WriteBack {
  readonly length: number;
  readonly sucEof: boolean;
  readonly errEof: boolean;
  readonly ownedByDma: boolean;
}

const DESCRIPTOR_BYTES = 12;
const COUNT_MASK = 0xfff;
const LENGTH_SHIFT = 12;
const ERR_EOF = 1 << 28;
const SUC_EOF = 1 << 30;
const OWNER = 1 << 31;

function wordsAt(memory: DmaMemory, address: number): Uint32Array | undefined {
  const bytes = contains(DRAM, address) && address % 4 === 0 ? memory.read(address, DESCRIPTOR_BYTES) : undefined;
  return bytes && new Uint32Array(bytes.slice().buffer);
}

/** Undefined unless `address` is a word of internal RAM that DMA can reach. */
export function readDescriptor(memory: DmaMemory, address: number): Descriptor | undefined {
  const words = wordsAt(memory, address);
  if (!words) return undefined;
  const [flags, buffer, next] = words;
  return {
    address,
    size: flags & COUNT_MASK,
    length: (flags >>> LENGTH_SHIFT) & COUNT_MASK,
    sucEof: (flags & SUC_EOF) !== 0,
    ownedByDma: (flags & OWNER) !== 0,
    buffer,
    next,
  };
}

export function writeBack(memory: DmaMemory, address: number, { length, sucEof, errEof, ownedByDma }: WriteBack): void {
  const kept = (wordsAt(memory, address)?.[0] ?? 0) & ~((COUNT_MASK << LENGTH_SHIFT) | ERR_EOF | SUC_EOF | OWNER);
  const flags = (errEof ? ERR_EOF : 0) | (sucEof ? SUC_EOF : 0) | (ownedByDma ? OWNER : 0);
  memory.write(address, new Uint8Array(Uint32Array.of(kept | flags | (length << LENGTH_SHIFT)).buffer));
}
