import { Cause, Trap, Vector } from './exceptions';
import { WINDOW_POSITIONS, type Registers } from './registers';
import { PS, PS_CALLINC_SHIFT, PS_OWB_SHIFT, SR } from './special-registers';

// Window distances are in groups of four registers, the unit of WINDOWBASE.

export const wrapPosition = (position: number): number => position & (WINDOW_POSITIONS - 1);

/** WINDOWSTART rotated so that bit 0 is the position `distance` above the current window. */
function framesFrom({ sr }: Registers, distance: number): number {
  const starts = sr[SR.WINDOWSTART];
  return (starts | (starts << WINDOW_POSITIONS)) >>> wrapPosition(sr[SR.WINDOWBASE] + distance);
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

function rotateWindow({ sr }: Registers, distance: number): void {
  sr[SR.WINDOWBASE] = wrapPosition(sr[SR.WINDOWBASE] + distance);
}

function enterWindowException(registers: Registers, distance: number, vector: number): void {
  const { sr } = registers;
  sr[SR.PS] = (sr[SR.PS] & ~PS.OWB) | (sr[SR.WINDOWBASE] << PS_OWB_SHIFT) | PS.EXCM;
  sr[SR.EPC + 1] = registers.pc;
  rotateWindow(registers, distance);
  registers.pc = sr[SR.VECBASE] + vector;
}

/** Takes an overflow exception if an older frame lives within `reach` groups above a0-a3. */
export function overflows(registers: Registers, reach: number): boolean {
  const above = framesFrom(registers, 1);
  if ((above & ((1 << reach) - 1)) === 0 || !registers.windowsEnabled) return false;
  const distance = lowestBit(above) + 1;
  const size = lowestBit((above >>> distance) | 4) + 1;
  enterWindowException(registers, distance, Vector.overflow(size));
  return true;
}

export const callIncrement = ({ sr }: Registers): number => (sr[SR.PS] & PS.CALLINC) >> PS_CALLINC_SHIFT;

/** ENTRY's own window check. */
export function entryOverflows(registers: Registers): boolean {
  return overflows(registers, callIncrement(registers));
}

export function enterFrame(registers: Registers, stackRegister: number, frameSize: number): void {
  if (stackRegister > 3 || !registers.windowsEnabled) throw new Trap(Cause.IllegalInstruction);
  const stackPointer = registers.a(stackRegister) - frameSize;
  rotateWindow(registers, callIncrement(registers));
  registers.setA(stackRegister, stackPointer);
  registers.sr[SR.WINDOWSTART] |= 1 << registers.sr[SR.WINDOWBASE];
}

/** How far below this window the nearest live frame starts, or 0 if the caller has been spilled. */
function callerDistance(registers: Registers): number {
  const below = framesFrom(registers, -3) & 7;
  return below === 0 ? 0 : Math.clz32(below) - 28;
}

/** RETW's own window check: takes an underflow exception if the caller has been spilled. */
export function returnUnderflows(registers: Registers): boolean {
  const size = registers.a(0) >>> 30;
  if (size === 0 || !registers.windowsEnabled || callerDistance(registers) !== 0) return false;
  enterWindowException(registers, -size, Vector.underflow(size));
  return true;
}

/** Returns the return address. */
export function leaveFrame(registers: Registers): number {
  const link = registers.a(0);
  const size = link >>> 30;
  if (size === 0 || !registers.windowsEnabled || callerDistance(registers) !== size) {
    throw new Trap(Cause.IllegalInstruction);
  }
  registers.sr[SR.WINDOWSTART] &= ~(1 << registers.sr[SR.WINDOWBASE]);
  rotateWindow(registers, -size);
  return (registers.pc & 0xc000_0000) | (link & 0x3fff_ffff);
}
