import type { BlockGroup } from './group';

/** The ADCs, the DAC and the sensors. */
export const ANALOG: BlockGroup = { blocks: [], summaries: {} };
