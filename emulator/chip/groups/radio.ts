import type { BlockGroup } from './group';

/** What the radio code waits for. */
export const RADIO: BlockGroup = { blocks: [], summaries: {} };
