/**
 * The factory measures each chip and writes the result to eFuse block 2. Here it goes the other way: the converters
 * behave as those fuses say, so firmware's calibration gives the true value on the default chip or a copy of a real one.
 */
import { ADC_UNITS, type AdcUnit } from '../../chip/analog';
import { efuseField } from '../../chip/efuses';
import type { FuseArray } from '../efuse/fuse-array';

/** One ADC at one attenuation. */
export interface AdcCurve {
  readonly countsPerVolt: number;
  readonly countsAtZero: number;
  /** The offset code at which a grounded input just reads 0. */
  readonly zeroCode: number;
}

export interface Calibration {
  /** By unit, then attenuation. */
  readonly curves: readonly (readonly AdcCurve[])[];
  /** What the temperature sensor reads too much. */
  readonly excessCelsius: number;
}

type Field = readonly [bit: number, width: number];

const ATTENUATIONS = [0, 1, 2, 3];
const LOW_POINT_VOLTS = 0.25;
const HIGH_POINT_VOLTS = [0.6, 0.8, 1, 2];

/** Readings of a nominal chip at the two points, in layout 1. The fuses add to them in steps of 4. */
const LAYOUT_1 = {
  L: [2231, 1643, 1290, 701, 2305, 1693, 1343, 723],
  H: [5775, 5693, 5723, 6209, 5817, 5703, 5731, 6157],
};

/** In layout 2 a value is a nominal step, twice its field, and another value. Both lists go by unit and attenuation. */
type Chain = readonly (readonly [field: Field, step: number, from?: number])[];
const HIGH_READINGS: Chain = [
  [[197, 6], 169, 2],
  [[203, 6], -26, 2],
  [[209, 9], 126, 5],
  [[218, 7], 387, 2],
  [[225, 7], 177, 5],
  [[232, 10], 5815],
  [[242, 7], 27, 5],
  [[249, 7], 410, 5],
];
const ZERO_CODES: Chain = [
  [[147, 8], 1519],
  [[155, 6], 88, 0],
  [[161, 5], 8, 1],
  [[166, 6], 70, 2],
  [[172, 8], 1677],
  [[180, 6], 23, 4],
  [[186, 5], 6, 5],
  [[191, 6], 13, 6],
];

const CALIBRATION_BLOCK = 2;
const known = new WeakMap<Uint8Array, Calibration>();

export function calibrationOf(fuses: FuseArray): Calibration {
  const { data } = fuses.readings[CALIBRATION_BLOCK];
  const calibration = known.get(data) ?? decode(data, fuses.value('BLK_VERSION_MINOR'));
  known.set(data, calibration);
  return calibration;
}

function decode(data: Uint8Array, layout: number): Calibration {
  const named = (name: string): number => signed(data, [efuseField(name).bit, efuseField(name).width]);
  const chained = (chain: Chain, index: number): number => {
    const [field, step, from] = chain[index];
    return step + (layout === 2 ? 2 * signed(data, field) : 0) + (from === undefined ? 0 : chained(chain, from));
  };
  const curve = (unit: AdcUnit, attenuation: number): AdcCurve => {
    const index = unit * ATTENUATIONS.length + attenuation;
    const volts = HIGH_POINT_VOLTS[attenuation];
    const zeroCode = chained(ZERO_CODES, index);
    if (layout !== 1) return { countsPerVolt: chained(HIGH_READINGS, index) / volts, countsAtZero: 0, zeroCode };
    const [low, high] = (['L', 'H'] as const).map(
      (end) => LAYOUT_1[end][index] + 4 * named(`RTCCALIB_V1IDX_A${unit + 1}${attenuation}${end}`),
    );
    const countsPerVolt = (high - low) / (volts - LOW_POINT_VOLTS);
    return { countsPerVolt, countsAtZero: low - countsPerVolt * LOW_POINT_VOLTS, zeroCode };
  };
  return {
    curves: ADC_UNITS.map((unit) => ATTENUATIONS.map((attenuation) => curve(unit, attenuation))),
    excessCelsius: layout === 1 || layout === 2 ? named('TEMP_CALIB') / 10 : 0,
  };
}

/** The top bit is the sign, and the others are the size. */
function signed(data: Uint8Array, [first, width]: Field): number {
  const bitAt = (at: number): number => (data[at >> 3] >> (at & 7)) & 1;
  let size = 0;
  for (let at = first + width - 2; at >= first; at--) size = size * 2 + bitAt(at);
  return bitAt(first + width - 1) ? -size : size;
}
