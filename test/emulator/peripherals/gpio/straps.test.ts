import assert from 'node:assert/strict';
import type { PartSettings } from '../../../../emulator/config/parts';
import { BenchChip } from '../../../support/bench-chip';
import { GPIO, PinBench, RTC_CNTL } from '../../../support/pin-bench';

const STRAP = GPIO + 0x38;
const pull = (pin: number, to: 'up' | 'down'): PartSettings => ({ type: 'resistor', pin, pull: to });

describe('strapping pins', () => {
  it('shows GPIO45, GPIO0 and GPIO46 in bits 4 to 2, and picks the boot mode', () => {
    const cases: [PartSettings[], number, string][] = [
      [[], 0x08, 'flash'],
      [[pull(46, 'up')], 0x0c, 'flash'],
      [[pull(45, 'up')], 0x18, 'flash'],
      [[pull(0, 'down')], 0x00, 'download'],
      [[pull(0, 'down'), pull(46, 'up')], 0x04, 'unsupported'],
    ];
    for (const [parts, word, mode] of cases) {
      const chip = new PinBench(parts);
      assert.deepEqual([chip.read(STRAP), chip.machine.straps.bootMode], [word, mode]);
    }
  });

  it('latches again only in a chip reset', () => {
    const chip = new PinBench();
    chip.apply(0, 0);
    chip.resetCpu();
    chip.resetCore();
    assert.equal(chip.read(STRAP), 0x08);
    // Left unfed, the super watchdog resets the chip.
    chip.clearBits(RTC_CNTL + 0xb0, 1 << 31);
    chip.advance(5e6);
    assert.equal(chip.read(STRAP), 0x00);
  });

  it('arms the boot watchdogs only for a flash boot', () => {
    const causes = [[], [pull(0, 'down')]].map((parts) => {
      const chip = new BenchChip({ asReset: true, parts });
      chip.setBits(RTC_CNTL + 0xb0, 1 << 31);
      chip.advance(10e6);
      return chip.bits(RTC_CNTL + 0x38, 5, 0) === 1 ? 'power-on' : 'watchdog';
    });
    assert.deepEqual(causes, ['watchdog', 'power-on']);
  });

  it('forces a download from the next CPU reset, unless the eFuse forbids it', () => {
    for (const [DIS_FORCE_DOWNLOAD, word] of [
      [0, 0x00],
      [1, 0x08],
    ]) {
      const chip = new PinBench([], { efuses: { DIS_FORCE_DOWNLOAD } });
      chip.write(RTC_CNTL + 0x128, 1);
      assert.equal(chip.read(STRAP), 0x08);
      chip.resetCpu();
      assert.equal(chip.read(STRAP), word);
    }
  });

  it('sets VDD_SPI from GPIO45, or from the eFuses', () => {
    const volts = (parts: PartSettings[], efuses = {}) => new PinBench(parts, { efuses }).machine.straps.vddSpiVolts;
    assert.deepEqual([volts([]), volts([pull(45, 'up')])], [3.3, 1.8]);
    assert.equal(volts([], { VDD_SPI_FORCE: 1 }), 1.8);
    assert.equal(volts([pull(45, 'up')], { VDD_SPI_FORCE: 1, VDD_SPI_TIEH: 1 }), 3.3);
  });

  it('powers GPIO26 from VDD_SPI, and GPIO33 with PAD_POWER_CTRL', () => {
    const chip = new PinBench([pull(45, 'up')]);
    const volts = () => [26, 33, 38].map((pad) => (chip.makeOutput(pad, 1), chip.machine.board.net(pad).volts));
    assert.deepEqual(volts(), [1.8, 3.3, 3.3]);
    chip.setBits(0x3f409000, 1 << 15);
    assert.deepEqual(volts(), [1.8, 1.8, 3.3]);
  });
});
