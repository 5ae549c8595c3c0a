import assert from 'node:assert/strict';
import { BenchChip } from '../support/bench-chip';

describe('a register edit', () => {
  it('is logged, and keeps the other settings', () => {
    const chip = new BenchChip();
    const CLKDIV = 0x3f400014;
    chip.write(CLKDIV, 0x00700123);
    const input = { kind: 'register', block: 'UART0', offset: 0x14, mask: 0xfffff, bits: 0x456 } as const;
    chip.machine.input(input);
    assert.equal(chip.bits(CLKDIV), 0x00700456);
    assert.deepEqual(chip.machine.inputLog, [{ time: chip.machine.now, input }]);
  });

  it('writes 0 to every flag and trigger beside it, however they read', () => {
    const { machine } = new BenchChip();
    const usb = machine.bus.peripherals.devices.find(({ block }) => block.name === 'USB')!;
    const written: number[] = [];
    usb.peek = () => 0xffffffff;
    usb.write = (_offset, value) => void written.push(value >>> 0);
    // GINTSTS: USBRST is cleared, and not ENUMDONE beside it.
    machine.input({ kind: 'register', block: 'USB', offset: 0x14, mask: 1 << 12, bits: 1 << 12 });
    // DIEPCTL1: STALL is cleared, while CNAK, SNAK, EPDIS and EPENA stay unwritten, and MPS is kept.
    machine.input({ kind: 'register', block: 'USB', offset: 0x920, mask: 1 << 21, bits: 0 });
    assert.deepEqual([written[0], written[1] & 0xcc2007ff], [1 << 12, 0x7ff]);
  });

  it('names a register that does not exist', () => {
    const input = { kind: 'register', block: 'RNG', offset: 0, mask: 1, bits: 1 } as const;
    assert.throws(() => new BenchChip().machine.input(input), /RNG has no register at offset 0x000/);
  });
});
