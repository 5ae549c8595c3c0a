/** Which pads the analog blocks reach, and the nominal behaviour of their circuits. */

export const ADC_UNITS = [0, 1] as const;
/** 0 is ADC1. */
export type AdcUnit = (typeof ADC_UNITS)[number];

const ADC_CHANNELS = 10;
export const ADC_BITS = 13;
export const ADC_MAX = 2 ** ADC_BITS - 1;

/** Undefined for the channels above those, which are internal. */
export function adcPad(unit: AdcUnit, channel: number): number | undefined {
  return channel >= 0 && channel < ADC_CHANNELS ? 1 + unit * ADC_CHANNELS + channel : undefined;
}

export const DAC_PADS = [17, 18] as const;
export const DAC_MAX = 255;
/** The cosine generator adds SW_FSTEP to its phase at each cycle, and this is a whole turn. */
export const COSINE_TURN = 2 ** 16;

/** Touch channel n is GPIOn. Channel 0 is internal. */
export const TOUCH_CHANNELS = 14;

/** By the detector's analog setting. 0 is undocumented, and taken as the lowest. */
export const BROWN_OUT_VOLTS = [2.44, 3.3, 3.19, 2.98, 2.84, 2.67, 2.56, 2.44] as const;
