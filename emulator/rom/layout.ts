import { DRAM, type Range } from '../chip/memory-map';

/** The ROM's stack grows down from here, and its variables lie above. */
const ROM_STACK_TOP = 0x3fff_e710;
export const ROM_VARIABLES: Range = { start: ROM_STACK_TOP, end: DRAM.end };
/** The part of those that SDKs leave alone. They give the rest to their heap. */
export const LASTING_RAM: Range = { start: 0x3fff_fa10, end: DRAM.end };

/** Reset code fills RAM from a table whose entries are a start, an end, a source and a spare word. */
export const COPY_ENTRY_SIZE = 16;

/** The body of a routine that runs on the host: ENTRY with a frame of this size, SIMCALL and RETW.N. */
export const HOST_FRAME_SIZE = 16;
export const HOST_STUB = [0x36, 0x21, 0x00, 0x00, 0x51, 0x00, 0x1d, 0xf0];
export const SIMCALL_OFFSET = 3;
