import { fromMicroseconds } from '../../emulator/core/time';
import { Machine, type MachineOptions } from '../../emulator/machine';

const WAITI_15_THEN_LOOP = [0x00, 0x7f, 0x00, 0x46, 0xfe, 0xff];
const WATCHDOG_KEY = 0x50d83aa1;

/**
 * A chip whose CPU is parked, so that a test can act as the firmware: write registers, step time and look.
 * Addresses and values in tests come from the manual, not from the declarations under test.
 */
export class BenchChip {
  readonly machine: Machine;
  /** What the console has printed. */
  output = '';

  /** Unless `asReset` is set, the boot watchdogs are off and the CPU and APB run at 80 MHz from the PLL. */
  constructor({ asReset = false, ...options }: Partial<MachineOptions> & { asReset?: boolean } = {}) {
    const image = new Uint8Array(0x20000);
    image.set(WAITI_15_THEN_LOOP, 0x400);
    const firmware = { flash: [], flashSize: 1 << 20 };
    this.machine = new Machine({ firmware, rom: { image, ramData: [] }, engine: 'interpreter', ...options });
    this.machine.console.onOutput((byte) => (this.output += String.fromCharCode(byte)));
    if (asReset) return;
    this.write(0x3f41f064, WATCHDOG_KEY);
    this.write(0x3f41f048, 0);
    this.write(0x3f4080ac, WATCHDOG_KEY);
    this.write(0x3f408094, 0);
    this.setBits(0x3f4080b0, 1 << 31);
    this.write(0x3f4c008c, 1 << 10);
  }

  /** A read as the CPU would make it, with its side effects. Unsigned. */
  read(address: number, size: 1 | 2 | 4 = 4) {
    const { bus } = this.machine;
    const offset = bus.locate(address, 'read');
    if (offset < 0) return bus.readDevice(address, size)! >>> 0;
    bus.noteAccess(address, offset);
    return bus.memory.read(offset, size) >>> 0;
  }

  /** A write as the CPU would make it, but in no time. */
  write(address: number, value: number, size: 1 | 2 | 4 = 4) {
    const { bus } = this.machine;
    const offset = bus.locate(address, 'write');
    if (offset < 0) return void bus.writeDevice(address, size, value);
    bus.noteAccess(address, offset);
    bus.memory.touch(offset, size);
    bus.memory.write(offset, size, value);
  }

  /** Bits `high` to `low` of a register, with no side effects. */
  bits(address: number, high = 31, low = high === 31 ? 0 : high) {
    return (this.machine.memory.peekWord(address)! << (31 - high)) >>> (31 - high + low);
  }

  setBits(address: number, mask: number) {
    this.write(address, this.bits(address) | mask);
  }

  clearBits(address: number, mask: number) {
    this.write(address, this.bits(address) & ~mask);
  }

  /** Time moves in whole CPU cycles: 12.5 ns at 80 MHz. */
  advance(microseconds: number) {
    this.machine.run(this.machine.now + fromMicroseconds(microseconds));
  }

  /** Whether an input of the interrupt matrix is asserted, by its number in the manual's table. */
  isAsserted(source: number) {
    return this.bits(0x3f4c217c + (source >> 5) * 4, source & 31, source & 31) === 1;
  }

  /** The ids of the findings so far. */
  get findings() {
    return this.machine.findings.all.map(({ id }) => id);
  }
}
