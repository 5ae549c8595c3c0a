import { BusBench } from './bus-bench';
import { RTC_CNTL, RTC_IO } from './pin-bench';

export const SENS = 0x3f408800;
export const APB_SARADC = 0x3f440000;
export const [RTC_INT_ENA, RTC_INT_RAW, RTC_INT_CLR] = [0x40, 0x44, 0x4c].map((offset) => RTC_CNTL + offset);
export const rtcPadOf = (pad: number) => RTC_IO + 0x84 + 4 * pad;
export const measureOf = (adc: 1 | 2) => SENS + (adc === 1 ? 0x0c : 0x30);

/** A bench chip with the register sequences of ESP-IDF's analog drivers. */
export class AnalogBench extends BusBench {
  setField(address: number, high: number, low: number, value: number) {
    const mask = (2 ** (high - low + 1) - 1) << low;
    this.write(address, (this.bits(address) & ~mask) | ((value << low) & mask));
  }

  /** The RTC fast clock from the undivided 8.5 MHz oscillator, as start-up code sets it. */
  useFastOscillator() {
    this.setField(RTC_CNTL + 0x74, 14, 12, 0);
    this.setBits(RTC_CNTL + 0x74, 1 << 29);
  }

  writeAnalog(block: number, register: number, byte: number) {
    this.write(0x6000e004, (1 << 24) | (byte << 16) | (register << 8) | block);
  }

  setVoltage(pin: number, volts: number) {
    this.machine.input({ kind: 'voltage', pin, volts });
  }

  touch(pin: number, touched = true) {
    this.machine.input({ kind: 'touch', pin, touched });
  }

  /** A channel of -1 selects no pad. */
  startConversion(adc: 1 | 2, channel: number, attenuation = 3) {
    const low = 2 * Math.max(0, channel);
    this.setField(SENS + (adc === 1 ? 0x14 : 0x38), low + 1, low, attenuation);
    const word = (1 << 31) | (channel < 0 ? 0 : 1 << (19 + channel)) | (1 << 18);
    this.write(measureOf(adc), word);
    this.write(measureOf(adc), word | (1 << 17));
  }

  convert(adc: 1 | 2, channel: number, attenuation = 3) {
    this.startConversion(adc, channel, attenuation);
    this.advance(20);
    return this.bits(measureOf(adc), 15, 0);
  }

  /** Timed scans with the driver's defaults: 500 charges from 0.5 to 2.2 V at slope 7, and 15 slow cycles between. */
  scanTouchPads(...pads: number[]) {
    this.useFastOscillator();
    this.write(RTC_CNTL + 0x104, (500 << 16) | 15);
    for (const pad of pads) {
      this.write(rtcPadOf(pad), (7 << 23) | (1 << 19));
      this.write(SENS + 0x5c + 4 * pad, 0x3fffff);
      this.setBits(RTC_CNTL + 0x10c, 1 << (10 + pad));
    }
    this.write(RTC_CNTL + 0x108, (1 << 31) | (0xff << 17) | (1 << 13) | (3 << 6) | (2 << 2));
  }
}
