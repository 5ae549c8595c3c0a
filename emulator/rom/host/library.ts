import type { HostRoutines } from './call';
import { COMPLEX_ROUTINES } from './complex';
import { SOFT_FLOAT_ROUTINES } from './soft-float';

/** The parts of libgcc that run on the host. */
export const LIBRARY_ROUTINES: HostRoutines = { ...SOFT_FLOAT_ROUTINES, ...COMPLEX_ROUTINES };
