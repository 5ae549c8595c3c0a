import { ENTRY_TABLE, type HostMemory } from '../../memory/host-memory';
import { Vector } from '../exceptions';
import { AR_ADDRESS, AR_TAIL_WORDS, BUDGET_ADDRESS, PC_ADDRESS, WINDOW_POSITIONS } from '../registers';
import { PS, PS_OWB_SHIFT, SR } from '../special-registers';
import * as abi from './abi';
import { Exit, setSpecial, special } from './abi';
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

// Locals.
const PC = 0;
const REGION = 1;
const WINDOW = 2;
const IN_TAIL = 3;
const REASON = 4;
const DISTANCE = 5;

/**
 * Regions address a0-a15 from one pointer, also after an ENTRY, so a window must not wrap round the register file.
 * While the window is near the top, the lowest registers therefore live in a tail that follows the highest.
 */
const FIRST_WINDOW_IN_TAIL = WINDOW_POSITIONS - AR_TAIL_WORDS / 4;
const TAIL_ADDRESS = AR_ADDRESS + 64 * 4;

const copyRegisters = (from: number, to: number): Code =>
  join(...Array.from({ length: AR_TAIL_WORDS }, (_, word) => store(to + word * 4, load(from + word * 4))));

const leaveTail = copyRegisters(TAIL_ADDRESS, AR_ADDRESS);

const placeWindow = join(
  set(WINDOW, shl(special(SR.WINDOWBASE), abi.GROUP_SHIFT)),
  when(
    w.ne(w.geUnsigned(get(WINDOW), FIRST_WINDOW_IN_TAIL << abi.GROUP_SHIFT), get(IN_TAIL)),
    join(get(IN_TAIL), Op.if, w.NO_RESULT, leaveTail, Op.else, copyRegisters(AR_ADDRESS, TAIL_ADDRESS), Op.end),
    set(IN_TAIL, w.not(get(IN_TAIL))),
  ),
);

/** `size` is that of the call, from 1. */
function enterWindowException(distance: Value, size: Code, vector: (size: number) => number): Code {
  const stride = vector(2) - vector(1);
  const oldWindow = shl(special(SR.WINDOWBASE), PS_OWB_SHIFT);
  return join(
    setSpecial(SR.EPC + 1, get(PC)),
    set(PC, add(special(SR.VECBASE), add(w.mul(size, stride), vector(1) - stride))),
    setSpecial(SR.PS, or(or(and(special(SR.PS), ~PS.OWB), oldWindow), PS.EXCM)),
    abi.rotateWindow(distance),
    store(BUDGET_ADDRESS, sub(load(BUDGET_ADDRESS), 1)),
    store(abi.STALLS_ADDRESS, add(load(abi.STALLS_ADDRESS), 1)),
  );
}

const overflow = join(
  set(DISTANCE, add(w.ctz(abi.framesFrom(1)), 1)),
  enterWindowException(
    get(DISTANCE),
    add(w.ctz(or(shrUnsigned(abi.framesFrom(1), get(DISTANCE)), 4)), 1),
    Vector.overflow,
  ),
);

const returnSize = shrUnsigned(load(AR_ADDRESS, get(WINDOW)), 30);
const underflows = and(and(abi.windowsEnabled, w.not(abi.framesBelow)), w.ne(tee(DISTANCE, returnSize), 0));
const underflow = enterWindowException(sub(0, get(DISTANCE)), get(DISTANCE), Vector.underflow);

const decodeExit = join(
  set(PC, add(and(load(abi.EXIT_ADDRESS), abi.CODE_SIZE - 1), abi.CODE_START)),
  store(
    BUDGET_ADDRESS,
    add(load(BUDGET_ADDRESS), and(shrUnsigned(load(abi.EXIT_ADDRESS), abi.REFUND_SHIFT), abi.MAX_BLOCK_LENGTH)),
  ),
  set(REASON, shrUnsigned(load(abi.EXIT_ADDRESS), abi.REASON_SHIFT)),
  store(abi.EXIT_ADDRESS, 0),
);

const codeOffset = sub(get(PC), abi.CODE_START);

const body = join(
  [Op.loop, w.NO_RESULT],
  placeWindow,
  when(
    w.ltUnsigned(codeOffset, load(abi.CODE_LIMIT_ADDRESS)),
    when(
      tee(REGION, load(ENTRY_TABLE.start, shl(codeOffset, 1), 2)),
      set(PC, join(get(WINDOW), get(REGION), Op.callIndirect, 0, 0)),
      [Op.br, 2],
    ),
  ),
  set(REASON, Exit.Miss),
  when(
    load(abi.EXIT_ADDRESS),
    decodeExit,
    when(w.eq(get(REASON), Exit.Overflow), overflow, [Op.br, 2]),
    when(w.eq(get(REASON), Exit.SlowReturn), when(underflows, underflow, [Op.br, 3]), set(REASON, Exit.Interpret)),
  ),
  Op.end,
  when(get(IN_TAIL), leaveTail),
  store(PC_ADDRESS, get(PC)),
  get(REASON),
);

/**
 * The loop that runs one region after another, and enters window exceptions, without leaving WebAssembly.
 * Only this module imports the table: an engine gives each importer a copy of its own to keep up to date.
 */
export function createDispatcher(memory: HostMemory, regions: WebAssembly.Table): (pc: number) => Exit {
  return w.instantiate([{ locals: DISTANCE, body }], { memory: memory.wasm, table: regions })[0] as (
    pc: number,
  ) => Exit;
}
