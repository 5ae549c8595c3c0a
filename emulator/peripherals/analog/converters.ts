import { ADC_MAX, adcPad, type AdcUnit } from '../../chip/analog';
import type { Findings } from '../../core/findings';
import type { AnalogSettings } from '../analog-settings';
import type { Calibration } from './calibration';

export interface ConverterPorts {
  readonly findings: Findings;
  readonly settings: AnalogSettings;
  calibration(): Calibration;
  /** Undefined while the pad's net floats. */
  volts(pad: number): number | undefined;
}

const REFERENCE_VOLTS = 1.1;
/** The offset code has 12 bits for the 13 of a result. */
const COUNTS_PER_CODE = 2;

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The circuits of ADC1 and ADC2, which the one-shot and the scanning controllers share. */
export class Converters {
  constructor(private readonly ports: ConverterPorts) {}

  /** The 13-bit result for the present voltage. */
  convert(unit: AdcUnit, channel: number, attenuation: number): number {
    const { settings, calibration } = this.ports;
    const { countsPerVolt, countsAtZero, zeroCode } = calibration().curves[unit][attenuation];
    const name = unit === 0 ? 'SAR1' : 'SAR2';
    const code = (settings.value(`${name}_INITIAL_CODE_HIGH`) << 8) | settings.value(`${name}_INITIAL_CODE_LOW`);
    // What a chip reads before firmware has written a code is not documented, so it then has no offset.
    const offset = code === 0 ? 0 : (zeroCode - code) * COUNTS_PER_CODE;
    const counts = settings.value(`${name}_ENCAL_GND`) ? 0 : countsAtZero + countsPerVolt * this.input(unit, channel);
    return clamp(Math.round(counts + offset), 0, ADC_MAX);
  }

  private input(unit: AdcUnit, channel: number): number {
    const pad = adcPad(unit, channel);
    if (pad === undefined) return this.ports.settings.value('ENCAL_REF') * REFERENCE_VOLTS;
    const volts = this.ports.volts(pad);
    if (volts !== undefined) return volts;
    this.ports.findings.report({
      id: 'adc-pad-floating',
      place: `GPIO${pad}`,
      cause: `ADC${unit + 1} measured GPIO${pad}, which nothing drives or pulls: it reads 0 V here, and noise on a real chip.`,
      fix: 'Set a voltage on the pin, or wire a part to it in esp32s2.json.',
    });
    return 0;
  }
}
