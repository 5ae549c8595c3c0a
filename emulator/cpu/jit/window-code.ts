/** The fast paths of ENTRY and RETW. They mirror ../windows.ts, to which they leave every case that faults. */
import type { Decoded } from '../decoder';
import { PS, PS_CALLINC_SHIFT, SR } from '../special-registers';
import { Exit, framesBelow, framesFrom, GROUP_SHIFT, rotateWindow, setSpecial, special, windowsEnabled } from './abi';
import type { EmittingDatapath } from './emitting-datapath';
import { Local, type FunctionWriter } from './function-writer';
import { add, and, get, ne, not, or, select, set, shl, shrUnsigned, sub, xor } from './wasm';

/** Notes which of the three positions above the window hold older frames. */
export const findBusyGroups = set(Local.busy, select(windowsEnabled, framesFrom(1), 0));

const ownFrame = shl(1, special(SR.WINDOWBASE));

function entry(x: EmittingDatapath, writer: FunctionWriter, { a: stackRegister, b: frameSize }: Decoded): void {
  x.exit(Exit.Interpret, not(windowsEnabled));
  const distance = x.hold(shrUnsigned(and(special(SR.PS), PS.CALLINC), PS_CALLINC_SHIFT));
  const above = x.hold(framesFrom(1));
  x.exit(Exit.Overflow, and(above, sub(shl(1, distance), 1)));
  const stackPointer = x.hold(sub(x.get(stackRegister), frameSize));
  writer.emit(set(Local.window, add(get(Local.window), shl(distance, GROUP_SHIFT))));
  writer.emit(set(Local.busy, shrUnsigned(above, distance)));
  writer.emit(rotateWindow(distance));
  writer.emit(setSpecial(SR.WINDOWSTART, or(special(SR.WINDOWSTART), ownFrame)));
  writer.forgetRegisters();
  x.set(stackRegister, stackPointer);
}

function windowedReturn(x: EmittingDatapath, writer: FunctionWriter): void {
  const link = x.get(0);
  const size = x.hold(shrUnsigned(link, 30));
  // The caller's frame must be the nearest one below.
  x.exit(Exit.SlowReturn, ne(shrUnsigned(framesBelow, xor(size, 3)), 1));
  x.exit(Exit.Interpret, not(windowsEnabled));
  writer.emit(setSpecial(SR.WINDOWSTART, and(special(SR.WINDOWSTART), xor(ownFrame, -1))));
  writer.emit(rotateWindow(sub(0, size)));
  x.jump(or(and(link, 0x3fff_ffff), x.pc & 0xc000_0000));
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
