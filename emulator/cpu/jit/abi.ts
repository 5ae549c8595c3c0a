/** What compiled code, the dispatcher and the host agree on. */
import { IROM, ROM } from '../../chip/memory-map';
import { ENTRY_TABLE } from '../../memory/host-memory';
import { JIT_STATE_ADDRESS, SR_ADDRESS, WINDOW_POSITIONS } from '../registers';
import { PS, SR } from '../special-registers';
import {
  and,
  eq,
  leUnsigned,
  load,
  ltUnsigned,
  mul,
  rotateRight,
  shl,
  store,
  sub,
  type Code,
  type Value,
} from './wasm';

/** The addresses that can be compiled: ROM, instruction RAM and the instruction cache's window. */
export const CODE_START = ROM.start;
export const CODE_SIZE = IROM.end - CODE_START;

/** Code from CODE_START plus this is out of reach, because the cache is off. */
export const CODE_LIMIT_ADDRESS = JIT_STATE_ADDRESS;
/** Code that cannot go on leaves an exit code here and returns 0. Otherwise it returns the next PC. */
export const EXIT_ADDRESS = CODE_LIMIT_ADDRESS + 4;
/** Cycles spent on entering window exceptions, which retire nothing. */
export const STALLS_ADDRESS = EXIT_ADDRESS + 4;
/** Set by a host function that leaves its access to the interpreter. */
export const REFUSED_ADDRESS = STALLS_ADDRESS + 4;
/** The profile's `directSpan`. */
export const DIRECT_SPAN_ADDRESS = REFUSED_ADDRESS + 4;
/**
 * Compiled code addresses a0-a15 from one offset, so a window must not wrap round the register file. For windows that
 * would, the dispatcher moves the lower half of the file to follow the upper. This holds where the file then starts.
 */
export const FILE_START_ADDRESS = DIRECT_SPAN_ADDRESS + 4;
/** A copy of `UNMASKED_LINES`. */
export const UNMASKED_LINES_ADDRESS = FILE_START_ADDRESS + 4;

export const HostCall = { load: 0, store: 1 } as const;

export const Exit = {
  /** No region starts at the PC. */
  Miss: 0,
  /** The interpreter must execute the instruction at the PC. */
  Interpret: 1,
  /** The slice ends within the next block. */
  OutOfBudget: 2,
  /** The dispatcher handles these three by itself. */
  Overflow: 3,
  SlowReturn: 4,
  WindowWouldWrap: 5,
} as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

/** An exit code has the PC's offset in its low bits, then the cycles that the block has not used, then the reason. */
export const REFUND_SHIFT = Math.log2(CODE_SIZE);
export const REASON_SHIFT = 29;
export const MAX_BLOCK_LENGTH = (1 << (REASON_SHIFT - REFUND_SHIFT)) - 1;

export const exitCode = (reason: Exit, pc: number, refund: number): number =>
  (reason << REASON_SHIFT) | (refund << REFUND_SHIFT) | (pc - CODE_START);

/** A window's offset counts bytes: 16 for each position of WINDOWBASE. */
export const GROUP_SHIFT = 4;
export const FILE_SIZE = WINDOW_POSITIONS << GROUP_SHIFT;
const WINDOW_SIZE = 4 << GROUP_SHIFT;

export const fitsInFile = (window: Code): Code =>
  leUnsigned(sub(window, load(FILE_START_ADDRESS)), FILE_SIZE - WINDOW_SIZE);

export const isReachable = (pc: Code): Code => ltUnsigned(sub(pc, CODE_START), load(CODE_LIMIT_ADDRESS));
/** For a reachable PC: the slot of the region that starts there, or 0. */
export const slotAt = (pc: Code): Code => load(ENTRY_TABLE.start, shl(sub(pc, CODE_START), 1), 2);

export const special = (number: number): Code => load(SR_ADDRESS + number * 4);
export const setSpecial = (number: number, value: Value): Code => store(SR_ADDRESS + number * 4, value);

export const windowsEnabled = eq(and(special(SR.PS), PS.WOE | PS.EXCM), PS.WOE);

/** A frame's bit in both halves of a word. */
export const BOTH_HALVES = 1 + (1 << WINDOW_POSITIONS);

/** WINDOWSTART twice over, rotated so that bit 0 is the current window, bit 1 the next above and bit 31 the next below. */
export const relativeFrames = rotateRight(mul(special(SR.WINDOWSTART), BOTH_HALVES), special(SR.WINDOWBASE));
