import type { ANALOG_SETTINGS } from '../chip/registers/analog-i2c';

/** The registers of the analog blocks, as the models of those blocks see them. */
export interface AnalogSettings {
  value(name: keyof typeof ANALOG_SETTINGS): number;
}
