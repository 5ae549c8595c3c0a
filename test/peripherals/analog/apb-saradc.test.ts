import assert from 'node:assert/strict';
import { AnalogBench, APB_SARADC, rtcPadOf, SENS } from '../../support/analog-bench';
import { SPI3 } from '../../support/bus-bench';

const at = (offset: number) => APB_SARADC + offset;
const [CTRL, CTRL2, TABLE1, TABLE2, FILTER, FILTERED, MONITOR] = [0, 4, 0x18, 0x28, 0x3c, 0x40, 0x44].map(at);
const [INT_ENA, INT_RAW, INT_CLR, DMA_CONF, CLOCK, DAC_CTRL] = [0x48, 0x4c, 0x54, 0x58, 0x5c, 0x60].map(at);
const [OUT_LINK, IN_LINK, DMA_RAW, EOF_ADDRESS] = [0x50, 0x54, 0x5c, 0x6c].map((offset) => SPI3 + offset);
const APB_ADC_SOURCE = 89;
/** The nominal 13-bit readings of ADC1 at 2 V and 12 dB and at 0.6 V and 0 dB, and of ADC2 at 2 V and 12 dB. */
const [AT_GPIO1, AT_GPIO3, AT_GPIO12] = [6328, 6110, 6225];

describe('APB_SARADC', () => {
  let chip: AnalogBench;
  beforeEach(() => {
    chip = new AnalogBench();
    // 80 MHz / 16, as ESP-IDF sets it.
    chip.write(CLOCK, (2 << 21) | (1 << 8) | 15);
  });

  describe('scanning', () => {
    beforeEach(() => {
      for (const [pin, volts] of [
        [1, 2],
        [3, 0.6],
        [12, 2],
      ])
        chip.setVoltage(pin, volts);
      chip.write(SENS + 0x10, 1 << 31);
      chip.write(TABLE1, 0x0320 << 16);
      chip.write(TABLE2, 0x13 << 24);
    });

    /** Triggers every 20 microseconds. */
    const start = (control: number, limit = 0) => {
      chip.write(CTRL, control);
      chip.write(CTRL2, (1 << 24) | (50 << 12) | (1 << 11) | limit);
    };

    function capture(control: number, microseconds: number, limit = 0) {
      const list = chip.list([8, 8]);
      chip.startList(IN_LINK, list);
      chip.write(DMA_CONF, (1 << 31) | 4);
      start(control, limit);
      chip.advance(microseconds);
      return { list, samples: () => [...new Uint16Array(Uint8Array.from(chip.received(list)).buffer)] };
    }

    it("sends ADC1's pattern to DMA at the timer's pace, a frame at a time", () => {
      const { list, samples } = capture(1 << 15, 79);
      assert.equal(chip.bits(DMA_RAW, 5), 0);
      chip.advance(2);
      const pair = [AT_GPIO1 >> 1, 0x2000 | (AT_GPIO3 >> 1)];
      assert.deepEqual([samples(), chip.bits(DMA_RAW, 5), chip.read(EOF_ADDRESS)], [[...pair, ...pair], 1, list]);
      chip.advance(80);
      assert.deepEqual([chip.read(EOF_ADDRESS), chip.findings], [list + 12, []]);
    });

    for (const [mode, name, microseconds] of [
      [1, 'together', 41],
      [2, 'in turn', 81],
    ] as const) {
      it(`converts both ADCs ${name}, and labels the samples`, () => {
        const pair = [AT_GPIO1 >> 2, 0x8800 | (AT_GPIO12 >> 2)];
        assert.deepEqual(capture((1 << 25) | (mode << 3), microseconds).samples(), [...pair, ...pair]);
      });
    }

    it('marks the samples of an ADC that it does not have', () => {
      chip.write(SENS + 0x34, 1 << 31);
      assert.deepEqual(
        capture(1 << 5, 81)
          .samples()
          .map((sample) => sample >> 12),
        [15, 15, 15, 15],
      );
    });

    it('stops at the limit, and while its clock is gated', () => {
      const { samples } = capture(0, 1000, (6 << 1) | 1);
      assert.equal(samples().length, 4);
      chip.clearBits(CTRL2, 1);
      chip.clearBits(0x3f4c0040, 1 << 28);
      chip.advance(1000);
      assert.equal(samples().length, 4);
      chip.setBits(0x3f4c0040, 1 << 28);
      chip.advance(41);
      assert.equal(samples().length, 8);
    });

    it('filters, and interrupts when the result passes a threshold', () => {
      chip.write(FILTER, (1 << 31) | (2 << 23));
      chip.write(MONITOR, (1 << 31) | (5000 << 17) | (1 << 3));
      chip.write(INT_ENA, 1 << 29);
      start(0);
      chip.advance(1);
      const steps = [1, 2, 3].map(
        () => (chip.advance(20), [chip.bits(FILTERED, 31, 16), chip.isAsserted(APB_ADC_SOURCE)]),
      );
      assert.deepEqual(steps, [
        [AT_GPIO1 / 2, false],
        [(AT_GPIO1 * 3) / 4, false],
        [(AT_GPIO1 * 7) / 8, true],
      ]);
    });

    it('runs for a day for the RNG with no finding, and still shows each conversion asked about', () => {
      for (const table of [TABLE1, TABLE2]) chip.write(table, 0xafffffff);
      start(1 << 3);
      chip.advance(86_400e6);
      chip.write(INT_CLR, -1);
      chip.advance(21);
      assert.deepEqual([chip.bits(INT_RAW, 31, 28), chip.findings], [0xc, []]);
    });
  });

  describe('feeding the DACs', () => {
    /** A byte every 20 microseconds. Gives the codes at both pads after each. */
    function play(bytes: number[], count: number, { alternate = 0, isRing = false } = {}) {
      for (const pad of [17, 18]) chip.write(rtcPadOf(pad), (1 << 19) | (3 << 11));
      chip.write(SENS + 0x11c, (1 << 27) | (1 << 22));
      chip.write(DAC_CTRL, (1 << 14) | (alternate << 13) | (1 << 12) | 100);
      chip.advance(100);
      chip.startList(OUT_LINK, chip.list([bytes], { isRing }));
      chip.advance(10);
      return Array.from({ length: count }, () => {
        chip.advance(20);
        const codes = [17, 18].map((pad) => Math.round((chip.machine.board.net(pad).volts! * 255) / 3.3));
        assert.equal(chip.probe(17), +(codes[0] > 127));
        return codes;
      });
    }

    it('gives each byte to both, keeps the last, and tells of the end', () => {
      const bytes = [10, 200, 30, 40, 250, 60, 170];
      assert.deepEqual(
        play(bytes, 9),
        [...bytes, 170, 170].map((code) => [code, code]),
      );
      assert.equal(chip.bits(DMA_RAW, 8, 6), 7);
    });

    it('gives bytes to each in turn, round a ring', () => {
      const codes = play([1, 2, 203, 4], 12, { alternate: 1, isRing: true });
      assert.deepEqual(
        codes.map(([first]) => first),
        [1, 1, 203, 203, 1, 1, 203, 203, 1, 1, 203, 203],
      );
      assert.deepEqual(
        codes.map(([, second]) => second),
        [0, 2, 2, 4, 4, 2, 2, 4, 4, 2, 2, 4],
      );
    });
  });
});
