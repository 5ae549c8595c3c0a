import type { AnalogSettings } from '../analog-settings';

/** What the converter reads from the bias reference, and from every node that has no model. */
const REFERENCE_CODE = 2048;
/** The supply is divided so that this much would read as the reference. */
const SUPPLY_AT_REFERENCE = 3.84;
/** The value of RFPLL_PROBE that selects the synthesiser's tuning voltage. */
const TUNING_VOLTAGE = 9;
/** That voltage rises with the capacitor setting, and passes the reference just above this one, on any channel. */
const CENTRED_CAPACITOR = 170;
const CODES_PER_CAPACITOR_STEP = 4;

/** The radio's reading of the node that the analog registers connect to ADC2. */
export function probeCode(settings: AnalogSettings, supplyVolts: number): number {
  if (settings.value('TXRF_PROBE_SUPPLY')) return Math.round((REFERENCE_CODE * supplyVolts) / SUPPLY_AT_REFERENCE);
  if (settings.value('RFPLL_PROBE') !== TUNING_VOLTAGE) return REFERENCE_CODE;
  const capacitor = (settings.value('RFPLL_CAPACITOR_HIGH') << 8) | settings.value('RFPLL_CAPACITOR_LOW');
  return REFERENCE_CODE + (capacitor - CENTRED_CAPACITOR - 0.5) * CODES_PER_CAPACITOR_STEP;
}
