import type { PartSettings } from '../../emulator/config/parts';
import type { MachineOptions } from '../../emulator/machine';
import { BenchChip } from './bench-chip';

export const GPIO = 0x3f404000;
export const RTC_IO = 0x3f408400;
export const RTC_CNTL = 0x3f408000;
export const [PULL_DOWN, PULL_UP, INPUT, AS_GPIO] = [1 << 7, 1 << 8, 1 << 9, 1 << 12];

export const muxOf = (pad: number) => 0x3f409004 + 4 * pad;
export const pinOf = (pad: number) => GPIO + 0x74 + 4 * pad;
export const inSelectOf = (signal: number) => GPIO + 0x154 + 4 * signal;
export const outSelectOf = (pad: number) => GPIO + 0x554 + 4 * pad;

/** A bench chip with the register sequences of the manual's GPIO chapter. */
export class PinBench extends BenchChip {
  constructor(parts: PartSettings[] = [], options: Partial<MachineOptions> = {}) {
    super({ parts, ...options });
  }

  /** Sets or clears the pad's bit through the W1TS and W1TC registers that follow `offset`. */
  writeBit(offset: number, pad: number, value: number) {
    this.write(GPIO + offset + (pad < 32 ? 0 : 12) + (value ? 4 : 8), 1 << (pad % 32));
  }

  setLevel(pad: number, level: number) {
    this.writeBit(0x04, pad, level);
  }

  makeOutput(pad: number, level: number, mux = 0) {
    this.setLevel(pad, level);
    this.write(muxOf(pad), AS_GPIO | mux);
    this.writeBit(0x20, pad, 1);
  }

  makeOpenDrain(pad: number, mux = 0) {
    this.write(pinOf(pad), 1 << 2);
    this.makeOutput(pad, 1, INPUT | mux);
  }

  makeInput(pad: number, mux = 0) {
    this.write(muxOf(pad), AS_GPIO | INPUT | mux);
  }

  readPad(pad: number) {
    return (this.read(GPIO + (pad < 32 ? 0x3c : 0x40)) >>> (pad % 32)) & 1;
  }

  apply(pin: number, level: 0 | 1 | 'float') {
    this.machine.input({ kind: 'pin', pin, level });
  }

  /** The pad's net as a logic analyser would show it. */
  probe(pad: number) {
    const { condition, level } = this.machine.board.net(pad);
    return condition === 'floating' ? 'z' : condition === 'contended' ? 'x' : level;
  }

  /** Sigma-delta channel 0 on the pad. At zero input it is high half of the time. */
  modulate(pad: number, input = 0, prescale = 0) {
    this.write(0x3f404f24, 1 << 30);
    this.write(0x3f404f00, (prescale << 8) | (input & 0xff));
    this.write(outSelectOf(pad), 100);
  }

  /** Brings a matrix input out on a pad, through loop signal 223. */
  loop(inSelect: number, pad: number) {
    this.write(inSelectOf(223), inSelect);
    this.write(outSelectOf(pad), 223);
  }

  resetCore() {
    this.setBits(RTC_CNTL, 1 << 31);
    this.advance(1);
  }

  resetCpu() {
    this.setBits(RTC_CNTL, 1 << 5);
    this.advance(1);
  }
}
