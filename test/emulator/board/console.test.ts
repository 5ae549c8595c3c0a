import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

describe('the console', () => {
  function printBoth(uartText: string) {
    const chip = new BenchChip();
    for (const byte of Buffer.from(uartText)) chip.write(0x60000000, byte);
    // Two bytes at 115200 baud.
    chip.advance(200);
    chip.machine.console.printFromUsb(Buffer.from('usb\n'));
    return chip;
  }

  it('keeps text from USB out of the middle of a line from UART0', () => {
    const chip = printBoth('first\nsecond\n');
    chip.advance(2000);
    assert.equal(chip.output, 'first\nusb\nsecond\n');
  });

  it('keeps UART0 out of a line from USB that comes in pieces', () => {
    const chip = new BenchChip();
    chip.machine.console.printFromUsb(Buffer.from('us'));
    for (const byte of Buffer.from('uart\n')) chip.write(0x60000000, byte);
    chip.advance(300);
    chip.machine.console.printFromUsb(Buffer.from('b\n>>> '));
    chip.advance(10_000);
    assert.equal(chip.output, 'uart\nusb\n>>> ');
  });

  it('does not wait for a line that never ends', () => {
    const chip = printBoth('>>> ');
    chip.advance(500);
    assert.equal(chip.output, '>>> usb\n');

    const stalled = printBoth('stalled');
    stalled.clearBits(0x3f4c0040, 1 << 2);
    stalled.advance(25_000);
    assert.equal(stalled.output, 'stusb\n');
  });
});
