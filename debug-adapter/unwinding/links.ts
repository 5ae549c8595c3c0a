import { PS, PS_CALLINC_SHIFT, SR } from '../../emulator/cpu/special-registers';
import type { Program } from '../debuginfo/program';
import { GROUP, type CpuImage } from './cpu-image';

export const CALL_LENGTH = 3;

/** A frame further out, and how the one inside it was entered. */
export interface Outer {
  readonly image: CpuImage;
  /** In groups of registers, so 0 for CALL0. */
  readonly callSize?: number;
  /** In place of a call: "interrupt", "window overflow" and so on. */
  readonly interruptedBy?: string;
}

/** A windowed call keeps its size in the top two bits. All of the chip's code has 01 there. */
export const returnAddress = (link: number): number => 0x4000_0000 | (link & 0x3fff_ffff);

export const callIncrementOf = (image: CpuImage): number => (image.sr(SR.PS) & PS.CALLINC) >> PS_CALLINC_SHIFT;

export function followsCall(program: Program, address: number, size: number): boolean {
  const { flow, implicitRegister } = program.instructionAt(address - CALL_LENGTH).instruction;
  return flow === 'call' && implicitRegister === size * GROUP;
}

export function isWindowedLink(program: Program, link: number | undefined): link is number {
  return link !== undefined && link >>> 30 > 0 && followsCall(program, returnAddress(link), link >>> 30);
}

/** Whether the function at `address` starts with ENTRY. Undefined where no symbol covers it. */
export function usesWindows(program: Program, address: number): boolean | undefined {
  const symbol = program.moduleAt(address)?.functions.at(address);
  return symbol && program.instructionAt(symbol.address).instruction.name === 'entry';
}
