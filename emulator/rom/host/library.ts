import type { HostRoutines } from './call';
import { SOFT_FLOAT_ROUTINES } from './soft-float';

/** Only the rare cases of floating point run on the host, since leaving compiled code is slow. */
export const LIBRARY_ROUTINES: HostRoutines = SOFT_FLOAT_ROUTINES;
