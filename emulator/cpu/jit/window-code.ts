/** The fast paths of ENTRY and RETW. They mirror ../windows.ts, to which they leave every case that faults. */
import type { Decoded } from '../decoder';
import { PS, PS_CALLINC_SHIFT, SR } from '../special-registers';
import { BOTH_HALVES, Exit, fitsInFile, GROUP_SHIFT, special } from './abi';
import type { EmittingDatapath } from './emitting-datapath';
import { Local, NOTHING_KNOWN, type FunctionWriter } from './function-writer';
import {
  add,
  and,
  get,
  ne,
  not,
  or,
  rotateLeft,
  rotateRight,
  set,
  shl,
  shrUnsigned,
  sub,
  type Code,
  type Value,
} from './wasm';

const frames = get(Local.frames);
const window = get(Local.window);

/** Whether an older frame lives within `reach` positions above the window. */
export const overflows = (reach: Value): Code => and(frames, sub(shl(2, reach), 2));

function entry(x: EmittingDatapath, writer: FunctionWriter, { a: stackRegister, b: frameSize }: Decoded): void {
  x.exit(Exit.Interpret, not(and(frames, 1)));
  const distance = x.hold(shrUnsigned(and(special(SR.PS), PS.CALLINC), PS_CALLINC_SHIFT));
  x.exit(Exit.Overflow, overflows(distance));
  const moved = x.hold(add(window, shl(distance, GROUP_SHIFT)));
  x.exit(Exit.WindowWouldWrap, not(fitsInFile(moved)));
  const stackPointer = x.hold(sub(x.get(stackRegister), frameSize));
  writer.emit(set(Local.window, moved));
  writer.emit(set(Local.frames, or(rotateRight(frames, distance), BOTH_HALVES)));
  writer.knowledge = NOTHING_KNOWN;
  x.set(stackRegister, stackPointer);
}

function windowedReturn(x: EmittingDatapath, writer: FunctionWriter): void {
  const link = x.get(0);
  const size = x.hold(shrUnsigned(link, 30));
  // The caller's frame must be the nearest one below.
  x.exit(Exit.SlowReturn, ne(shrUnsigned(frames, sub(32, size)), 1));
  writer.emit(set(Local.frames, rotateLeft(and(frames, ~BOTH_HALVES), size)));
  writer.emit(set(Local.window, sub(window, shl(size, GROUP_SHIFT))));
  x.jump(or(and(link, 0x3fff_ffff), x.pc & 0xc000_0000));
  x.needsDispatcher = not(fitsInFile(window));
}

type FastPath = (x: EmittingDatapath, writer: FunctionWriter, decoded: Decoded) => void;

const FAST_PATHS: Readonly<Record<string, FastPath | undefined>> = {
  entry,
  retw: windowedReturn,
  'retw.n': windowedReturn,
};

export function fastPathOf({ instruction, a }: Decoded): FastPath | undefined {
  // ENTRY is illegal with a stack pointer above a3.
  return a > 3 ? undefined : FAST_PATHS[instruction.name];
}
