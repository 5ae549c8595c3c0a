import assert from 'node:assert/strict';
import { summariseContinuousAnalog, summariseSensors } from '../../../emulator/chip/summaries/analog';
import type { ChipReading } from '../../../emulator/chip/summaries/reading';
import { AnalogBench, APB_SARADC, rtcPadOf, SENS } from '../../support/analog-bench';

describe('the summaries of the analog blocks', () => {
  it('say what is measured and driven', () => {
    const chip = new AnalogBench();
    const reading: ChipReading = { peek: ({ base }, offset) => chip.bits(base + offset), hz: () => 80e6 };
    assert.deepEqual([summariseSensors(reading), summariseContinuousAnalog(reading)], ['idle', 'idle']);

    chip.setVoltage(2, 2);
    chip.convert(1, 1);
    for (const pad of [17, 18]) chip.write(rtcPadOf(pad), (3 << 11) | (51 << 3));
    chip.write(SENS + 0x120, 1 << 25);
    chip.write(SENS + 0x11c, (1 << 16) | 8192);
    assert.equal(summariseSensors(reading), 'ADC1 read 6328 at GPIO2, DAC1 0.66 V, DAC2 cosine 1.25 MHz');

    chip.write(APB_SARADC + 0x5c, (2 << 21) | 15);
    chip.write(APB_SARADC + 0x58, 1 << 31);
    chip.write(APB_SARADC + 0x04, (1 << 24) | (125 << 12));
    assert.equal(summariseContinuousAnalog(reading), 'ADC to DMA at 20 kHz');
  });
});
