import type { BlockGroup } from './group';

/** SPI2, SPI3, I2S, TWAI and dedicated GPIO. */
export const BUSES: BlockGroup = { blocks: [], summaries: {} };
