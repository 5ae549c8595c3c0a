import { BenchChip } from './bench-chip';

// Offsets from the SVD.
const at = (offset: number) => 0x60080000 + offset;
export const USB = {
  GOTGCTL: at(0x00),
  GAHBCFG: at(0x08),
  GUSBCFG: at(0x0c),
  GRSTCTL: at(0x10),
  GINTSTS: at(0x14),
  GINTMSK: at(0x18),
  GRXSTSR: at(0x1c),
  GRXSTSP: at(0x20),
  GRXFSIZ: at(0x24),
  DIEPTXF1: at(0x104),
  DCFG: at(0x800),
  DCTL: at(0x804),
  DSTS: at(0x808),
  DIEPMSK: at(0x810),
  DOEPMSK: at(0x814),
  DAINT: at(0x818),
  DAINTMSK: at(0x81c),
  DIEPEMPMSK: at(0x834),
  OTG_CONF: 0x3f439000,
};
const endpoint = (base: number) => (n: number) => {
  const first = at(base + 0x20 * n);
  return { CTL: first, INT: first + 8, TSIZ: first + 0x10, DMA: first + 0x14, FIFOSTS: first + 0x18 };
};
export const IN = endpoint(0x900);
export const OUT = endpoint(0xb00);
export const fifo = (n: number) => at(0x1000 * (n + 1));
export const [STALL, CNAK, SNAK, EPDIS, EPENA] = [1 << 21, 1 << 26, 1 << 27, 1 << 30, 1 << 31];

const DEVICE = [18, 1, 0, 2, 0xef, 2, 1, 64, 0x3a, 0x30, 1, 0, 0, 1, 0, 0, 0, 1];
/** Interfaces 2 and 3, with the bulk endpoints 0x81 and 0x02. */
export const SERIAL_PORT = [
  ...[9, 4, 2, 0, 1, 2, 2, 0, 0, 5, 0x24, 6, 2, 3, 7, 5, 0x84, 3, 8, 0, 16],
  ...[9, 4, 3, 0, 2, 10, 0, 0, 0, 7, 5, 0x02, 2, 64, 0, 0, 7, 5, 0x81, 2, 64, 0, 0],
];
/** Endpoint 0x83, every 10 ms. */
export const KEYBOARD = [9, 4, 0, 0, 1, 3, 1, 1, 0, 9, 0x21, 0x11, 1, 0, 1, 0x22, 63, 0, 7, 5, 0x83, 3, 8, 0, 10];

const RAM = 0x3ffc0000;
const hex = (bytes: number[]) => Buffer.from(bytes).toString('hex');

/** A small USB device driver that plays the firmware's part on a bench chip. */
export class Gadget {
  /** Each SETUP packet and each control write's data, in hexadecimal. */
  log: string[] = [];
  received = '';
  resets = 0;
  refusesClassRequests = false;
  private setup: number[] = [];
  private reply?: number[];
  private readonly configuration: number[];

  constructor(
    readonly chip = new BenchChip(),
    readonly dma = false,
    interfaces = [...KEYBOARD, ...SERIAL_PORT],
  ) {
    this.configuration = [9, 2, 9 + interfaces.length, 0, 3, 5, 0, 0x80, 50, ...interfaces];
  }

  attach() {
    this.chip.setBits(USB.OTG_CONF, 1 << 18);
    this.chip.write(USB.GAHBCFG, 1 | (this.dma ? 1 << 5 : 0));
    this.chip.write(USB.GINTMSK, (1 << 4) | (3 << 12) | (3 << 18));
    this.chip.clearBits(USB.DCTL, 2);
    return this;
  }

  /** Serves the interrupt every `step` microseconds. */
  run(milliseconds: number, step = 100) {
    for (let time = 0; time < milliseconds * 1000; time += step) {
      this.chip.advance(step);
      for (let turn = 0; turn < 20 && this.chip.isAsserted(48); turn++) this.serve();
    }
    return this;
  }

  send(n: number, bytes: number[]) {
    const { chip } = this;
    const words = Buffer.from([...bytes, 0, 0, 0]);
    const buffer = RAM + 0x1000 * (n + 1);
    chip.write(IN(n).TSIZ, (Math.max(1, Math.ceil(bytes.length / 64)) << 19) | bytes.length);
    chip.write(IN(n).DMA, buffer);
    chip.setBits(IN(n).CTL, EPENA | CNAK);
    for (let i = 0; i < bytes.length; i += 4) chip.write((this.dma ? buffer : fifo(n)) + i, words.readUInt32LE(i));
  }

  expect(n: number, packets = 1) {
    this.chip.write(OUT(n).TSIZ, (n === 0 ? 3 << 29 : 0) | (packets << 19) | (64 * packets));
    this.chip.write(OUT(n).DMA, RAM + 0x100 * n);
    this.chip.setBits(OUT(n).CTL, EPENA | CNAK);
  }

  private serve() {
    const { chip } = this;
    const events = chip.read(USB.GINTSTS) & chip.read(USB.GINTMSK);
    chip.write(USB.GINTSTS, events);
    if (events & (1 << 12)) this.busReset();
    if (events & (1 << 4)) this.takeEntry();
    for (const n of [0, 1, 3]) {
      if (!chip.bits(USB.DAINT, n)) continue;
      chip.write(IN(n).INT, 1);
      if (n === 0) this.continueReply();
    }
    for (const n of [0, 2]) {
      const flags = chip.read(OUT(n).INT);
      chip.write(OUT(n).INT, flags);
      if (flags & 1 && this.dma) this.gotData(n, this.fromRam(RAM + 0x100 * n, 64 - chip.bits(OUT(n).TSIZ, 6, 0)));
      if (flags & 1 && n === 0) this.expect(0);
      if (flags & 8) this.answer(this.dma ? this.fromRam(chip.read(OUT(0).DMA) - 8, 8) : this.setup);
    }
  }

  private busReset() {
    this.resets++;
    this.log = [];
    this.chip.write(USB.GRSTCTL, 0x430);
    this.chip.write(USB.DCFG, 3);
    this.chip.write(USB.DAINTMSK, 0x7f007f);
    this.chip.write(USB.DIEPMSK, 1);
    this.chip.write(USB.DOEPMSK, 9);
    this.expect(0);
  }

  private fromRam(address: number, length: number) {
    return Array.from({ length }, (_, i) => this.chip.read(address + i, 1));
  }

  private takeEntry() {
    const entry = this.chip.read(USB.GRXSTSP);
    const [length, kind] = [(entry >> 4) & 0x7ff, (entry >> 17) & 15];
    const words = Uint32Array.from({ length: Math.ceil(length / 4) }, (_, i) =>
      this.chip.read(fifo(0) + 0xf00 + 4 * i),
    );
    const bytes = [...new Uint8Array(words.buffer, 0, length)];
    if (kind === 6) this.setup = bytes;
    if (kind === 2) this.gotData(entry & 15, bytes);
  }

  private gotData(n: number, bytes: number[]) {
    if (n !== 0) return void (this.received += String.fromCharCode(...bytes));
    if (bytes.length === 0) return;
    this.log.push(hex(bytes));
    this.send(0, []);
  }

  private answer(setup: number[]) {
    const [type, code, low, high, , , length] = setup;
    this.log.push(hex(setup));
    this.expect(0);
    if (type === 0x21 && this.refusesClassRequests) {
      for (const direction of [IN, OUT]) this.chip.setBits(direction(0).CTL, STALL);
    } else if (code === 6) {
      this.reply = (high === 1 ? DEVICE : this.configuration).slice(0, length);
      this.continueReply();
    } else if (length === 0) {
      if (code === 5) this.chip.write(USB.DCFG, 3 | (low << 4));
      if (code === 9) this.openEndpoints();
      this.send(0, []);
    }
  }

  private continueReply() {
    if (this.reply?.length) this.send(0, this.reply.splice(0, 64));
  }

  private openEndpoints() {
    this.chip.write(USB.DIEPTXF1, 64 << 16);
    this.chip.write(IN(1).CTL, (1 << 22) | (2 << 18) | (1 << 15) | 64);
    this.chip.write(IN(3).CTL, (2 << 22) | (3 << 18) | (1 << 15) | 8);
    this.chip.write(OUT(2).CTL, SNAK | (2 << 18) | (1 << 15) | 64);
  }
}

/** A gadget that the host has enumerated and opened. */
export const opened = (dma = false) => new Gadget(new BenchChip(), dma).attach().run(10).run(100, 1000).run(2);

export const bytesOf = (text: string) => [...Buffer.from(text)];
