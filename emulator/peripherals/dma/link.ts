import { contains, DRAM, EXTERNAL_DATA } from '../../chip/memory-map';
import { hex } from '../../core/format';
import type { PartHost } from '../../core/peripheral';
import { readDescriptor, type Descriptor, type DmaMemory } from './descriptor';

/** What the block that owns a list tells it. */
export interface LinkOptions {
  /** The block's name, for findings. */
  readonly name: string;
  readonly memory: DmaMemory;
  checksOwner(): boolean;
  /** Only for engines that reach PSRAM: the 16, 32 or 64 bytes that EXT_MEM_BK_SIZE selects. */
  externalBlockSize?(): number;
}

/** How many descriptors without a byte one step may pass. A circular list of them has no end. */
export const MAX_EMPTY_DESCRIPTORS = 16;

/** Link registers hold the low 20 bits of an address. */
const LINK_ADDRESS_BASE = 0x3ff0_0000;

/**
 * Walks a linked list of descriptors, for either direction. It takes no time itself: the owning block moves data at
 * its own pace, and each call finishes at most one descriptor, so a circular list cannot hang the host.
 */
export abstract class Link {
  protected readonly state;

  constructor(
    private readonly host: PartHost,
    protected readonly options: LinkOptions,
    private readonly direction: 'receive' | 'transmit',
    private readonly onError: () => void,
  ) {
    this.state = host.keep({
      status: 'stopped' as 'stopped' | 'running' | 'ended',
      /** The descriptor last loaded, whether it is still in use, and how many of its bytes have been moved. */
      descriptor: undefined as Descriptor | undefined,
      open: false,
      moved: 0,
      /** The descriptor to load next. */
      next: 0,
      /** Addresses of the last three loaded, newest first. */
      history: [0, 0, 0],
    });
  }

  get parked(): boolean {
    return this.state.status !== 'running';
  }

  get descriptor(): Descriptor | undefined {
    return this.state.descriptor;
  }

  get history(): readonly number[] {
    return this.state.history;
  }

  /** The link word of the descriptor after the present one. */
  get linkAfterNext(): number {
    return readDescriptor(this.options.memory, this.state.descriptor?.next ?? 0)?.next ?? 0;
  }

  /** A write to the link register. */
  control(address: number, stop: number, start: number, restart: number): void {
    if (stop) this.state.status = 'stopped';
    if (start) this.start(LINK_ADDRESS_BASE + address);
    else if (restart) this.restart();
  }

  reset(): void {
    Object.assign(this.state, { status: 'stopped', descriptor: undefined, open: false, next: 0, history: [0, 0, 0] });
  }

  /** The descriptor in use, loading the next if need be. */
  protected current(): Descriptor | undefined {
    if (!this.parked && !this.state.open) this.load(false);
    return this.parked ? undefined : this.state.descriptor;
  }

  /** Leaves the present descriptor. Its link is read again, since software may have appended to it. */
  protected advance({ address }: Descriptor): void {
    const { state } = this;
    state.open = false;
    state.next = readDescriptor(this.options.memory, address)?.next ?? 0;
    state.status = state.next === 0 ? 'ended' : 'running';
  }

  protected failUnreachable({ address, buffer }: Descriptor): void {
    this.state.open = false;
    this.fail(
      address,
      `has its buffer at ${hex(buffer)}, which this DMA engine cannot reach`,
      'Put the buffer in internal RAM, for example with MALLOC_CAP_DMA.',
    );
  }

  private start(address: number): void {
    this.reset();
    this.state.next = address;
    this.state.status = 'running';
    this.load(true);
  }

  private restart(): void {
    const { state } = this;
    if (state.open) state.status = 'running';
    else if (state.descriptor) this.advance(state.descriptor);
    else if (state.next !== 0) state.status = 'running';
  }

  private load(isFirst: boolean): void {
    const { state, options } = this;
    const address = state.next;
    const descriptor = readDescriptor(options.memory, address);
    if (!descriptor) {
      return this.fail(address, 'is not at a word of internal RAM', 'Keep descriptors word-aligned in internal RAM.');
    }
    const bytes = this.direction === 'receive' ? descriptor.size : descriptor.length;
    if (options.checksOwner() && !descriptor.ownedByDma) {
      // Drivers park a ring on a descriptor that they still own, so only a filled-in head of a list is a mistake.
      if (isFirst && bytes > 0) return this.fail(address, 'is owned by the CPU', 'Set its owner bit before starting.');
      return this.halt();
    }
    const externalBlock = contains(EXTERNAL_DATA, descriptor.buffer) ? options.externalBlockSize?.() : undefined;
    if (!externalBlock && !contains(DRAM, descriptor.buffer)) return this.failUnreachable(descriptor);
    const block = externalBlock && this.direction === 'receive' ? externalBlock : 1;
    if (descriptor.buffer % block !== 0 || bytes % block !== 0) {
      return this.fail(
        address,
        `has a PSRAM buffer that is not made of whole ${block}-byte blocks`,
        `Align the buffer and its size to ${block} bytes.`,
      );
    }
    Object.assign(state, { descriptor, open: true, moved: 0, history: [address, ...state.history.slice(0, 2)] });
  }

  private fail(address: number, problem: string, fix: string): void {
    const list = `${this.options.name}'s ${this.direction}`;
    this.host.sim.findings.report({
      id: 'dma-bad-descriptor',
      place: `${list} ${fix}`,
      cause: `${list} descriptor at ${hex(address)} ${problem}, so the transfer stopped.`,
      fix,
    });
    this.halt();
  }

  private halt(): void {
    this.state.status = 'stopped';
    this.onError();
  }
}
