import assert from 'node:assert/strict';
import { edgesUntil } from '../../../emulator/core/waveform';
import { AnalogBench, rtcPadOf, SENS } from '../../support/analog-bench';

const [CTRL1, CTRL2] = [SENS + 0x11c, SENS + 0x120];
const POWERED = (1 << 19) | (3 << 11);

describe('The DACs', () => {
  let chip: AnalogBench;
  const codeAt = (pad: number) => Math.round((chip.machine.board.net(pad).volts! / 3.3) * 255);
  beforeEach(() => void (chip = new AnalogBench([{ type: 'wire', pins: [17, 4] }])));

  it('drive their nets with a voltage that an ADC reads, until they are powered down', () => {
    chip.write(CTRL2, 0);
    chip.write(rtcPadOf(17), POWERED | (51 << 3));
    chip.write(rtcPadOf(18), POWERED | (255 << 3));
    assert.deepEqual([chip.convert(1, 3), chip.probe(17)], [Math.round((0.66 * 6328) / 2), 0]);
    assert.deepEqual([chip.machine.board.net(18).volts, chip.probe(18)], [3.3, 1]);
    chip.write(rtcPadOf(18), 1 << 19);
    assert.equal(chip.probe(18), 'z');
  });

  /** From the 10 MHz clock of reset, a step of 64 gives a period of 102.4 microseconds. */
  function startCosine(settings: number) {
    for (const pad of [17, 18]) chip.write(rtcPadOf(pad), POWERED);
    chip.write(CTRL2, (3 << 24) | settings);
    chip.write(CTRL1, (1 << 27) | (1 << 16) | 64);
  }

  function quarters() {
    chip.advance(0.2);
    return [0, 1, 2, 3].map((quarter) => (chip.advance(quarter ? 25.6 : 0), [codeAt(17), codeAt(18)]));
  }

  it('make a cosine and its opposite', () => {
    startCosine((3 << 22) | (2 << 20));
    assert.deepEqual(quarters(), [
      [255, 0],
      [128, 127],
      [1, 254],
      [128, 127],
    ]);
  });

  it('scale it, and shift it as far as the rails', () => {
    startCosine((2 << 22) | (2 << 20) | (1 << 16) | (100 << 8) | (-10 & 0xff));
    assert.deepEqual(quarters(), [
      [181, 255],
      [118, 228],
      [54, 101],
      [118, 228],
    ]);
  });

  it('show a digital input one waveform, which follows the clock', () => {
    startCosine(2 << 20);
    const edgesInASecond = () => {
      const { waveform } = chip.machine.board.net(17).wire;
      const start = chip.machine.now;
      chip.advance(1e6);
      assert.equal(chip.machine.board.net(17).wire.waveform, waveform);
      return edgesUntil(waveform, chip.machine.now) - edgesUntil(waveform, start);
    };
    assert.ok(Math.abs(edgesInASecond() - (2 * 10e6 * 64) / 65536) <= 1);
    chip.useFastOscillator();
    assert.ok(Math.abs(edgesInASecond() - (2 * 8.5e6 * 64) / 65536) <= 1);
  });
});
