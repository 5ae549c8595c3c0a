import { APB_SARADC } from '../registers/apb-saradc';
import { SENS } from '../registers/sens';
import { summariseContinuousAnalog, summariseSensors } from '../summaries/analog';
import type { BlockGroup } from './group';

/** The ADCs, the DAC and the sensors. */
export const ANALOG: BlockGroup = {
  blocks: [APB_SARADC, SENS],
  summaries: { APB_SARADC: summariseContinuousAnalog, SENS: summariseSensors },
};
