import type { BlockGroup } from './group';

/** The accelerators and their DMA. */
export const CRYPTO: BlockGroup = { blocks: [], summaries: {} };
