import type { MachineOptions } from '../../emulator/machine';
import { levelAt, nextEdge, type Waveform } from '../../emulator/core/waveform';
import { BenchChip } from './bench-chip';

export const UART0 = 0x6000_0000;
export const UART1 = 0x6001_0000;
export const PERIP_CLK_EN0 = 0x3f4c_0040;
export const PERIP_RST_EN0 = 0x3f4c_0048;
const TICKS_PER_APB_CYCLE = 12;

/** UART register offsets, from the manual's summary. */
export const UART = {
  FIFO: 0x00,
  INT_RAW: 0x04,
  INT_ENA: 0x0c,
  INT_CLR: 0x10,
  CLKDIV: 0x14,
  AUTOBAUD: 0x18,
  STATUS: 0x1c,
  CONF0: 0x20,
  CONF1: 0x24,
  FLOW_CONF: 0x34,
  SWFC_CONF0: 0x3c,
  SWFC_CONF1: 0x40,
  IDLE_CONF: 0x44,
  RS485_CONF: 0x48,
  MEM_CONF: 0x5c,
  FSM_STATUS: 0x68,
};

export const range = (length: number, first = 0) => Array.from({ length }, (_, index) => (first + index) & 0xff);

/** A bench chip with what tests of serial blocks need: routing, a logic analyser, UART access and descriptors. */
export class SerialBench extends BenchChip {
  constructor(options: Partial<MachineOptions> = {}) {
    super(options);
  }

  /** Drives a pad from a matrix output, and gives it an input and a pull-up. */
  routeOut(signal: number, pad: number, openDrain = false) {
    this.write(0x3f40_4074 + 4 * pad, openDrain ? 1 << 2 : 0);
    this.write(0x3f40_4554 + 4 * pad, signal);
    this.write(0x3f40_4024, 1 << pad);
    this.usePad(pad);
  }

  routeIn(pad: number, signal: number) {
    this.usePad(pad);
    this.write(0x3f40_4154 + 4 * signal, 0x80 | pad);
  }

  setPin(pin: number, level: 0 | 1 | 'float') {
    this.machine.input({ kind: 'pin', pin, level });
  }

  level(pad: number) {
    return this.machine.board.net(pad).level;
  }

  /** Holds each level of `levels` on a pin for that many microseconds. */
  bitBang(pin: number, levels: string, microseconds: number) {
    for (const level of levels.replaceAll(' ', '')) {
      this.setPin(pin, level === '1' ? 1 : 0);
      this.advance(microseconds);
    }
  }

  /** Starts watching a pad. The result gives the times of its edges so far, in APB cycles. */
  probe(pad: number) {
    const { wire } = this.machine.board.net(pad);
    const times: number[] = [];
    let since = this.machine.now;
    const catchUp = (wave: Waveform) => {
      const { now } = this.machine;
      for (let time = nextEdge(wave, since); time <= now; time = nextEdge(wave, time)) times.push(time);
      since = now;
    };
    wire.onChange((previous) => {
      catchUp(previous);
      if (levelAt(previous, since) !== wire.level) times.push(since);
    });
    return () => (catchUp(wire.waveform), times.map((time) => time / TICKS_PER_APB_CYCLE));
  }

  send(uart: number, bytes: readonly number[] | string) {
    for (const byte of typeof bytes === 'string' ? Buffer.from(bytes) : bytes) this.write(uart, byte);
  }

  unread(uart: number) {
    return this.bits(uart + UART.STATUS, 9, 0);
  }

  receive(uart: number, count = this.unread(uart)) {
    return Array.from({ length: count }, () => this.read(uart));
  }

  flag(address: number, bit: number) {
    return this.bits(address, bit, bit) === 1;
  }

  store(address: number, bytes: readonly number[]) {
    bytes.forEach((byte, index) => this.write(address + index, byte, 1));
  }

  load(address: number, length: number) {
    return Array.from({ length }, (_, index) => this.read(address + index, 1));
  }

  /** A DMA descriptor, laid out as in the manual's figure 7-3. */
  describe(address: number, { buffer = 0, size = 0, length = 0, eof = 0, owner = 1, next = 0 }) {
    this.write(address, (owner << 31) | (eof << 30) | (length << 12) | size);
    this.write(address + 4, buffer);
    this.write(address + 8, next);
  }

  private usePad(pad: number) {
    this.write(0x3f40_9004 + 4 * pad, (1 << 12) | (2 << 10) | (1 << 9) | (1 << 8));
  }
}

/** Each edge's distance from the first. */
export const fromFirst = (times: number[]) => times.map((time) => time - times[0]);
