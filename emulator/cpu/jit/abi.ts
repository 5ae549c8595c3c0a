/** What compiled regions, the dispatcher and the host agree on. */
import { IROM, ROM } from '../../chip/memory-map';
import { JIT_STATE_ADDRESS, SR_ADDRESS, WINDOW_POSITIONS } from '../registers';
import { PS, SR } from '../special-registers';
import { add, and, eq, load, mul, shrUnsigned, store, type Code, type Value } from './wasm';

/** The addresses that can be compiled: ROM, instruction RAM and the instruction cache's window. */
export const CODE_START = ROM.start;
export const CODE_SIZE = IROM.end - CODE_START;

/** Code from CODE_START plus this is out of reach, because the cache is off. */
export const CODE_LIMIT_ADDRESS = JIT_STATE_ADDRESS;
/** A region that cannot go on leaves an exit code here and returns 0. Otherwise it returns the next PC. */
export const EXIT_ADDRESS = CODE_LIMIT_ADDRESS + 4;
/** Cycles spent on entering window exceptions, which retire nothing. */
export const STALLS_ADDRESS = EXIT_ADDRESS + 4;
/** Set by a host function that leaves its access to the interpreter. */
export const REFUSED_ADDRESS = STALLS_ADDRESS + 4;

export const HostCall = { load: 0, store: 1 } as const;

export const Exit = {
  /** No region starts at the PC. */
  Miss: 0,
  /** The interpreter must execute the instruction at the PC. */
  Interpret: 1,
  /** The slice ends within the next block. */
  OutOfBudget: 2,
  /** The dispatcher handles these two by itself. */
  Overflow: 3,
  SlowReturn: 4,
} as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

/** An exit code has the PC's offset in its low bits, then the cycles that the block has not used, then the reason. */
export const REFUND_SHIFT = Math.log2(CODE_SIZE);
export const REASON_SHIFT = 29;
export const MAX_BLOCK_LENGTH = (1 << (REASON_SHIFT - REFUND_SHIFT)) - 1;

export const exitCode = (reason: Exit, pc: number, refund: number): number =>
  (reason << REASON_SHIFT) | (refund << REFUND_SHIFT) | (pc - CODE_START);

/** Bytes in a group of four registers. A region's parameter is WINDOWBASE times this. */
export const GROUP_SHIFT = 4;

export const special = (number: number): Code => load(SR_ADDRESS + number * 4);
export const setSpecial = (number: number, value: Value): Code => store(SR_ADDRESS + number * 4, value);

export const windowsEnabled = eq(and(special(SR.PS), PS.WOE | PS.EXCM), PS.WOE);

/** WINDOWSTART rotated so that bit 0 is the position `distance` (1 to 13) above the current window. */
export const framesFrom = (distance: number): Code =>
  shrUnsigned(mul(special(SR.WINDOWSTART), 1 + (1 << WINDOW_POSITIONS)), add(special(SR.WINDOWBASE), distance));

/** The three positions below the window, nearest in bit 2. */
export const framesBelow = and(framesFrom(WINDOW_POSITIONS - 3), 7);

export const rotateWindow = (distance: Value): Code =>
  setSpecial(SR.WINDOWBASE, and(add(special(SR.WINDOWBASE), distance), WINDOW_POSITIONS - 1));
