import { edgesUntil, edgeTime, levelAt, type Waveform } from '../../emulator/core/waveform';
import { inSelectOf, outSelectOf, PinBench } from './pin-bench';

export const [SPI2, SPI3] = [0x3f424000, 0x3f425000];
/** Matrix signals: the clock, MISO, MOSI and chip select 0, then SPI2's WP and HD. */
const SPI_SIGNALS = {
  [SPI2]: { clk: 108, miso: 109, mosi: 110, cs: 117, wp: 112, hd: 111 },
  [SPI3]: { clk: 72, miso: 73, mosi: 74, cs: 76 },
} as Record<number, Record<string, number>>;

/** Bits of SPI_USER_REG. */
export const [DUPLEX, MOSI, MISO, DUMMY, ADDRESS, COMMAND] = [1, 1 << 27, 1 << 28, 1 << 29, 1 << 30, 1 << 31];

export interface Transaction {
  command?: number;
  address?: [value: number, bits: number];
  dummy?: number;
  write?: number[];
  read?: number;
  /** Further bits of USER, and all of CTRL. */
  user?: number;
  ctrl?: number;
}

export const pattern = (length: number, seed = 1) =>
  Array.from({ length }, (_, index) => (Math.imul(index + seed, 0x9e3779b1) >>> 24) & 0xff);

/** A bench for the blocks that shift data through pins and DMA lists. */
export class BusBench extends PinBench {
  private free = 0x3ffc0000;

  /** Routes a signal both ways through the matrix. */
  route(signal: number, pad: number) {
    this.write(outSelectOf(pad), signal);
    this.routeIn(signal, pad);
  }

  routeIn(signal: number, pad: number) {
    this.makeInput(pad);
    this.write(inSelectOf(signal), 0x80 | pad);
  }

  routeSpi(spi: number, pads: Record<string, number>) {
    for (const [name, pad] of Object.entries(pads)) this.route(SPI_SIGNALS[spi][name], pad);
  }

  /** Builds a DMA list of buffers, each given by its bytes or its size. The last is marked EOF if it has bytes. */
  list(buffers: (number[] | number)[], { isRing = false, eofEach = false } = {}) {
    const first = this.allocate(12 * buffers.length);
    buffers.forEach((each, index) => {
      const [size, bytes] = typeof each === 'number' ? [each, []] : [each.length, each];
      const [buffer, isLast] = [this.allocate(size), index === buffers.length - 1];
      bytes.forEach((byte, offset) => this.write(buffer + offset, byte, 1));
      const eof = bytes.length > 0 && (isLast || eofEach) ? 1 << 30 : 0;
      const next = isLast ? (isRing ? first : 0) : first + 12 * (index + 1);
      [(1 << 31) | eof | (bytes.length << 12) | size, buffer, next].forEach((word, n) =>
        this.write(first + 12 * index + 4 * n, word),
      );
    });
    return first;
  }

  /** The bytes of the finished descriptors of a list. */
  received(list: number): number[] {
    if (list === 0 || this.bits(list, 31, 31)) return [];
    const bytes = Array.from({ length: this.bits(list, 23, 12) }, (_, n) => this.read(this.read(list + 4) + n, 1));
    const next = this.read(list + 8);
    return next > list ? [...bytes, ...this.received(next)] : bytes;
  }

  startList(linkRegister: number, list: number) {
    this.write(linkRegister, (1 << 29) | (list & 0xfffff));
  }

  /** The master's clock is 80 MHz over this. */
  setSpiDivider(spi: number, divider: number) {
    this.write(spi + 0x14, ((divider - 1) << 12) | (((divider >> 1) - 1) << 6) | (divider - 1));
  }

  fillSpiBuffer(spi: number, bytes: number[]) {
    bytes.forEach((byte, index) => this.write(spi + 0x98 + index, byte, 1));
  }

  spiBuffer(spi: number, length: number, from = 0) {
    return Array.from({ length }, (_, index) => this.read(spi + 0x98 + from + index, 1));
  }

  /** Starts the master, and waits for it. */
  runSpi(spi: number) {
    this.write(spi, 1 << 24);
    for (let waited = 0; this.bits(spi, 24, 24); waited++) {
      if (waited > 10_000) throw new Error('The transaction does not end.');
      this.advance(2);
    }
  }

  /** A transaction through the CPU's buffer. It gives the bytes read. */
  transact(spi: number, { command, address, dummy, write, read = 0, user = 0, ctrl = 0 }: Transaction) {
    const phases = [
      [command !== undefined, COMMAND],
      [address, ADDRESS],
      [dummy, DUMMY],
      [write, MOSI],
      [read, MISO],
    ] as const;
    this.write(
      spi + 0x18,
      phases.reduce((bits, [isUsed, bit]) => (isUsed ? bits | bit : bits), user),
    );
    this.write(spi + 0x08, ctrl);
    const [value, bits] = address ?? [0, 1];
    this.write(spi + 0x04, value << (32 - bits));
    this.write(spi + 0x1c, ((bits - 1) << 27) | ((dummy ?? 1) - 1));
    this.write(spi + 0x20, (7 << 28) | (command ?? 0));
    this.write(spi + 0x24, (write?.length ?? 1) * 8 - 1);
    this.write(spi + 0x28, (read || 1) * 8 - 1);
    this.fillSpiBuffer(spi, write ?? []);
    this.runSpi(spi);
    return this.spiBuffer(spi, read);
  }

  /** Records a pad from now on, as a logic analyser would. Times are in ticks. */
  analyse(pad: number) {
    const { machine } = this;
    const { wire } = machine.board.net(pad);
    const history: [number, Waveform][] = [[machine.now, wire.waveform]];
    wire.onChange(() => history.push([machine.now, wire.waveform]));
    const level = (time: number) => levelAt((history.findLast(([since]) => since <= time) ?? history[0])[1], time);
    const edges = (to?: number) => {
      const candidates = history.flatMap(([since, wave], index) => {
        const [from, until] = [since, history[index + 1]?.[0] ?? machine.now].map((time) => edgesUntil(wave, time));
        return [since, ...Array.from({ length: until - from }, (_, n) => edgeTime(wave, from + n))];
      });
      return [...new Set(candidates)].filter(
        (time) => level(time) !== level(time - 1) && level(time) === (to ?? level(time)),
      );
    };
    return { level, edges, at: (times: number[]) => times.map((time) => level(time - 1)).join('') };
  }

  private allocate(size: number) {
    const address = this.free;
    this.free += (size + 3) & ~3;
    return address;
  }
}
