import assert from 'node:assert/strict';
import { BenchChip } from '../../support/bench-chip';

// Addresses and bits are those that Espressif's Wi-Fi library uses. The clock is WDEV_NOW in ESP-IDF's headers.
const NOW = 0x60035000;
const CONTROL = NOW + 0x14;
const TSFS = [
  { config: 0x24, load: 0x2c, value: 0x18 },
  { config: 0x54, load: 0x5c, value: 0x4c },
  { config: 0x84, load: 0x8c, value: 0x7c },
  { config: 0xb4, load: 0xbc, value: 0xac },
];

describe("Wi-Fi's timers", () => {
  it('count microseconds from reset, whatever the CPU runs on', () => {
    const chip = new BenchChip();
    chip.advance(1000);
    chip.write(0x3f4c008c, 0);
    chip.advance(234.5);
    assert.equal(chip.read(NOW), 1234);
    chip.setBits(0x3f408000, 1 << 31);
    chip.advance(10);
    assert.ok(chip.read(NOW) <= 10);
  });

  TSFS.forEach(({ config, load, value }, n) =>
    it(`load TSF${n}, count while it is enabled, and show it when latched`, () => {
      const chip = new BenchChip();
      const shown = () => [chip.read(NOW + value + 4), chip.read(NOW + value)];
      function latch() {
        chip.setBits(CONTROL, 1 << n);
        chip.clearBits(CONTROL, 1 << n);
        return shown();
      }
      chip.write(NOW + load, 0xffff_ff00);
      chip.write(NOW + load + 4, 7);
      chip.setBits(CONTROL, 0x40 << n);
      chip.advance(100);
      assert.deepEqual(latch(), [7, 0xffff_ff00]);
      chip.setBits(NOW + config, 1 << 31);
      chip.advance(0x110);
      assert.deepEqual(shown(), [7, 0xffff_ff00]);
      assert.deepEqual(latch(), [8, 0x10]);
    }),
  );
});
