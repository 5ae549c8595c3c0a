import type { HostRoutines } from './call';

/** The parts of libgcc, the C library, the checksums and miniz that run on the host. */
export const LIBRARY_ROUTINES: HostRoutines = {};
