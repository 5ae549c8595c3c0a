import type { HostRoutines } from './call';
import { LIBRARY_ROUTINES } from './library';
import { REFUSALS } from './refusals';

/** By the name of an entry, or of a `host_` function that the ROM's C code declares. */
export const HOST_ROUTINES: HostRoutines = { ...LIBRARY_ROUTINES, ...REFUSALS };
