import type { PartHost } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';

const BLOCK_BYTES = 128;
const RAM_BYTES = 4 * BLOCK_BYTES;

/** The 512 bytes that hold all four FIFOs. It works while SYSTEM clocks it and either UART keeps it powered. */
export class UartRam {
  private readonly state;

  constructor(private readonly sim: Simulation) {
    this.state = sim.keep({ bytes: new Uint8Array(RAM_BYTES), clocked: true, wantedBy: [true, true] });
  }

  setGate(clocked: boolean, heldInReset: boolean): void {
    this.state.clocked = clocked && !heldInReset;
    if (heldInReset) this.state.bytes.fill(0);
  }

  setWanted(uart: number, wanted: boolean): void {
    this.state.wantedBy[uart] = wanted;
    if (!this.state.wantedBy.includes(true)) this.state.bytes.fill(0);
  }

  read(address: number): number {
    return this.works ? this.state.bytes[address] : 0;
  }

  write(address: number, byte: number): void {
    if (this.works) return void (this.state.bytes[address] = byte);
    this.sim.findings.report({
      id: 'uart-ram-off',
      place: 'UART RAM',
      cause: "A byte went into a UART FIFO while the UARTs' shared RAM was off, so it became 0.",
      fix: 'Set UART_MEM_CLK_EN and clear UART_MEM_RST in SYSTEM, and clear MEM_FORCE_PD in the UART.',
    });
  }

  private get works(): boolean {
    const { clocked, wantedBy } = this.state;
    return clocked && (wantedBy[0] || wantedBy[1]);
  }
}

/** A ring in the shared RAM. An enlarged one runs over its neighbour, as on silicon. */
export class UartFifo {
  readonly state;
  private readonly base: number;

  constructor(
    host: PartHost,
    private readonly ram: UartRam,
    firstBlock: number,
  ) {
    this.base = firstBlock * BLOCK_BYTES;
    this.state = host.keep({ capacity: BLOCK_BYTES, written: 0, read: 0, held: false });
  }

  get count(): number {
    return this.state.written - this.state.read;
  }

  get hasRoom(): boolean {
    return !this.state.held && this.count < this.state.capacity;
  }

  get readOffset(): number {
    return this.state.read % this.state.capacity;
  }

  get writeOffset(): number {
    return this.state.written % this.state.capacity;
  }

  /** When empty, this is whatever the RAM still holds. */
  get oldest(): number {
    return this.ram.read(this.base + this.readOffset);
  }

  /** Oldest first. */
  get contents(): number[] {
    const { read, capacity } = this.state;
    return Array.from({ length: this.count }, (_, index) => this.ram.read(this.base + ((read + index) % capacity)));
  }

  setBlocks(blocks: number): void {
    this.state.capacity = Math.min(Math.max(1, blocks) * BLOCK_BYTES, RAM_BYTES - this.base);
  }

  holdInReset(held: boolean): void {
    this.state.held = held;
    if (held) this.state.written = this.state.read = 0;
  }

  push(byte: number): boolean {
    if (!this.hasRoom) return false;
    this.ram.write(this.base + this.writeOffset, byte);
    this.state.written++;
    return true;
  }

  pop(): number {
    const byte = this.oldest;
    if (this.count > 0) this.state.read++;
    return byte;
  }
}
