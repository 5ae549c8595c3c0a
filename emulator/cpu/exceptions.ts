import type { Registers } from './registers';
import { PS, SR } from './special-registers';

/** EXCCAUSE values that this core can raise. */
export const Cause = {
  IllegalInstruction: 0,
  Syscall: 1,
  InstructionFetchError: 2,
  LoadStoreError: 3,
  Level1Interrupt: 4,
  Alloca: 5,
  IntegerDivideByZero: 6,
  LoadStoreAlignment: 9,
  InstrPIFAddrError: 14,
  LoadStorePIFAddrError: 15,
  InstFetchProhibited: 20,
  LoadProhibited: 28,
  StoreProhibited: 29,
} as const;

/** DEBUGCAUSE bits. */
export const DebugCause = { ICOUNT: 1, IBREAK: 2, DBREAK: 4, BREAK: 8, BREAK_N: 16 } as const;
export const DBREAK_NUMBER_SHIFT = 8;

export const DEBUG_LEVEL = 6;
export const NMI_LEVEL = 7;

/** Offsets from VECBASE. */
export const Vector = {
  /** By the size of the call in groups of four registers, from 1. */
  overflow: (size: number): number => (size - 1) * 0x80,
  underflow: (size: number): number => (size - 1) * 0x80 + 0x40,
  /** Levels 2 to 5, debug and NMI. */
  level: (level: number): number => 0x180 + (level - 2) * 0x40,
  kernel: 0x300,
  user: 0x340,
  double: 0x3c0,
} as const;

/** Thrown to abandon an instruction. It is no Error, because capturing a stack trace would be slow. */
export class Trap {
  constructor(
    readonly cause: number,
    /** For EXCVADDR, with the causes that set it. */
    readonly address?: number,
  ) {}
}

/** Thrown to abandon an instruction for a debug exception. */
export class DebugTrap {
  constructor(readonly debugCause: number) {}
}

export type Fault = Trap | DebugTrap;

export function enterFault(registers: Registers, fault: Fault): void {
  if ('debugCause' in fault) enterDebugException(registers, fault.debugCause);
  else enterException(registers, fault.cause, fault.address);
}

function enterException(registers: Registers, cause: number, address?: number): void {
  const { sr, pc } = registers;
  const ps = sr[SR.PS];
  sr[SR.EXCCAUSE] = cause;
  if (address !== undefined) sr[SR.EXCVADDR] = address;
  sr[ps & PS.EXCM ? SR.DEPC : SR.EPC + 1] = pc;
  sr[SR.PS] = ps | PS.EXCM;
  registers.pc = sr[SR.VECBASE] + (ps & PS.EXCM ? Vector.double : ps & PS.UM ? Vector.user : Vector.kernel);
}

export function enterInterrupt(registers: Registers, level: number): void {
  if (level === 1) return enterException(registers, Cause.Level1Interrupt);
  const { sr } = registers;
  sr[SR.EPC + level] = registers.pc;
  sr[SR.EPS + level] = sr[SR.PS];
  sr[SR.PS] = (sr[SR.PS] & ~PS.INTLEVEL) | level | PS.EXCM;
  registers.pc = sr[SR.VECBASE] + Vector.level(level);
}

function enterDebugException(registers: Registers, debugCause: number): void {
  registers.sr[SR.DEBUGCAUSE] = debugCause;
  enterInterrupt(registers, DEBUG_LEVEL);
}
