import type { Machine } from '../../emulator/machine';
import type { Program } from '../debuginfo/program';
import { CpuImage } from './cpu-image';
import { ImageDatapath } from './image-datapath';
import { followsCall, type Outer } from './links';

/** What the CALL0 convention has a function save before it changes them: the link, and a12 to a15. */
const SAVED_REGISTERS = [0, 12, 13, 14, 15];
const MAX_PROLOGUE_LENGTH = 96;
/** Stands for the stack pointer at the call. */
const ORIGIN = 0x1000_0000;

/** The caller of a CALL0 function that never returns, from where its first instructions put the link. */
export function callerByPrologue(machine: Machine, program: Program, callee: CpuImage): Outer | undefined {
  const start = program.moduleAt(callee.pc - 1)?.functions.at(callee.pc - 1)?.address;
  const stackPointer = callee.a(1);
  if (start === undefined || stackPointer === undefined) return undefined;

  const prologue = CpuImage.running(machine);
  const atCall = SAVED_REGISTERS.map((register) => prologue.get(register));
  const datapath = new ImageDatapath(prologue);
  prologue.set(1, ORIGIN);
  for (prologue.pc = start; prologue.pc < Math.min(callee.pc, start + MAX_PROLOGUE_LENGTH);) {
    const decoded = program.instructionAt(prologue.pc);
    if (decoded.instruction.flow) break;
    datapath.execute(decoded);
    prologue.pc += decoded.length;
  }
  const frameSize = ORIGIN - (prologue.a(1) ?? Infinity);
  if (frameSize < 0) return undefined;

  const image = callee.copy();
  image.set(1, stackPointer + frameSize);
  for (const [address, word] of prologue.stores) {
    const saved = atCall.indexOf(word);
    if (saved >= 0 && address < ORIGIN && address >= ORIGIN - frameSize)
      image.set(SAVED_REGISTERS[saved], callee.load(stackPointer + frameSize, address - ORIGIN));
  }
  image.pc = image.a(0) ?? 0;
  return followsCall(program, image.pc, 0) ? { image, callSize: 0 } : undefined;
}
