/** What scenarios and views may apply to the board. */
import { range } from '../chip/pads';

export const INPUT_RANGES = {
  volts: { min: 0, max: 3.6 },
  celsius: { min: -40, max: 125 },
  percent: { min: 0, max: 100 },
} as const;

export const TOUCH_PADS: readonly number[] = range(1, 14);
