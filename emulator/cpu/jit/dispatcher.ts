import type { HostMemory } from '../../memory/host-memory';
import { Vector } from '../exceptions';
import { AR_ADDRESS, BUDGET_ADDRESS, PC_ADDRESS, WINDOW_POSITIONS } from '../registers';
import { PS, PS_OWB_SHIFT, SR } from '../special-registers';
import * as abi from './abi';
import { Exit, FILE_SIZE, FILE_START_ADDRESS, relativeFrames, setSpecial, special } from './abi';
import * as w from './wasm';
import {
  add,
  and,
  get,
  join,
  load,
  Op,
  or,
  set,
  shl,
  shrUnsigned,
  store,
  sub,
  tee,
  when,
  type Code,
  type Value,
} from './wasm';

// Locals. The first two are parameters.
const PC = 0;
const SLOT = 1;
const WINDOW = 2;
const REASON = 3;
const DISTANCE = 4;

const HALF = FILE_SIZE / 2;
const fileStart = load(FILE_START_ADDRESS);

const restoreFile = w.copy(AR_ADDRESS + FILE_SIZE, AR_ADDRESS, HALF);

/** Each layout fits 13 of the 16 positions. They overlap, so that calls round one depth do not keep switching. */
const switchLayout = join(
  join(fileStart, Op.if, w.NO_RESULT, restoreFile, Op.else, w.copy(AR_ADDRESS, AR_ADDRESS + FILE_SIZE, HALF), Op.end),
  store(FILE_START_ADDRESS, w.xor(fileStart, HALF)),
);

const windowOffset = add(fileStart, and(sub(shl(special(SR.WINDOWBASE), abi.GROUP_SHIFT), fileStart), FILE_SIZE - 1));
const placeWindow = when(w.not(abi.fitsInFile(tee(WINDOW, windowOffset))), switchLayout, set(WINDOW, windowOffset));

/** `size` is that of the call, from 1. */
function enterWindowException(distance: Value, size: Code, vector: (size: number) => number): Code {
  const stride = vector(2) - vector(1);
  const oldWindow = shl(special(SR.WINDOWBASE), PS_OWB_SHIFT);
  return join(
    setSpecial(SR.EPC + 1, get(PC)),
    set(PC, add(special(SR.VECBASE), add(w.mul(size, stride), vector(1) - stride))),
    setSpecial(SR.PS, or(or(and(special(SR.PS), ~PS.OWB), oldWindow), PS.EXCM)),
    setSpecial(SR.WINDOWBASE, and(add(special(SR.WINDOWBASE), distance), WINDOW_POSITIONS - 1)),
    store(BUDGET_ADDRESS, sub(load(BUDGET_ADDRESS), 1)),
    store(abi.STALLS_ADDRESS, add(load(abi.STALLS_ADDRESS), 1)),
  );
}

const nextFrameAfter = (distance: Value): Code => add(w.ctz(or(shrUnsigned(relativeFrames, add(distance, 1)), 4)), 1);
const overflow = join(
  set(DISTANCE, nextFrameAfter(0)),
  enterWindowException(get(DISTANCE), nextFrameAfter(get(DISTANCE)), Vector.overflow),
);

const returnSize = shrUnsigned(load(AR_ADDRESS, windowOffset), 30);
const callerIsSpilled = w.not(shrUnsigned(relativeFrames, 32 - 3));
const underflows = and(and(abi.windowsEnabled, callerIsSpilled), w.ne(tee(DISTANCE, returnSize), 0));
const underflow = enterWindowException(sub(0, get(DISTANCE)), get(DISTANCE), Vector.underflow);

const exit = load(abi.EXIT_ADDRESS);
const decodeExit = join(
  set(PC, add(and(exit, abi.CODE_SIZE - 1), abi.CODE_START)),
  store(BUDGET_ADDRESS, add(load(BUDGET_ADDRESS), and(shrUnsigned(exit, abi.REFUND_SHIFT), abi.MAX_BLOCK_LENGTH))),
  set(REASON, shrUnsigned(exit, abi.REASON_SHIFT)),
  store(abi.EXIT_ADDRESS, 0),
);

const reasonIs = (reason: Exit): Code => w.eq(get(REASON), reason);
/** From inside `depth` ifs. */
const again = (depth: number): Code => [Op.br, depth];

const body = join(
  [Op.loop, w.NO_RESULT],
  when(
    abi.isReachable(get(PC)),
    when(
      tee(SLOT, abi.slotAt(get(PC))),
      placeWindow,
      set(PC, join(get(SLOT), get(WINDOW), get(SLOT), Op.callIndirect, 0, 0)),
      again(2),
    ),
  ),
  set(REASON, Exit.Miss),
  when(
    exit,
    decodeExit,
    when(reasonIs(Exit.Overflow), overflow, again(2)),
    when(reasonIs(Exit.WindowWouldWrap), switchLayout, again(2)),
    when(reasonIs(Exit.SlowReturn), when(underflows, underflow, again(3)), set(REASON, Exit.Interpret)),
  ),
  Op.end,
  when(fileStart, restoreFile, store(FILE_START_ADDRESS, 0)),
  store(PC_ADDRESS, get(PC)),
  get(REASON),
);

/**
 * The loop that runs one group of regions after another, and enters window exceptions, without leaving WebAssembly.
 * Only this module imports the table: an engine gives each importer a copy of its own to keep up to date.
 */
export function createDispatcher(memory: HostMemory, groups: WebAssembly.Table): (pc: number, unused: 0) => Exit {
  return w.instantiate([{ locals: DISTANCE, body }], { memory: memory.wasm, table: groups })[0] as () => Exit;
}
