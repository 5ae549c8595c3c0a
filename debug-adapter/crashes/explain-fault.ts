import { contains, ROM, ROM_DATA } from '../../emulator/chip/memory-map';
import { hex } from '../../emulator/core/format';
import { Cause, DBREAK_NUMBER_SHIFT, DebugCause, type Fault, type Trap } from '../../emulator/cpu/exceptions';
import { SR } from '../../emulator/cpu/special-registers';
import type { Machine } from '../../emulator/machine';
import { isCached, NOT_MEMORY } from '../../emulator/memory/bus';
import type { Program } from '../debuginfo/program';
import type { Threads } from '../rtos/threads';
import type { Crash } from './crash';

interface Parts {
  readonly machine: Machine;
  readonly program: Program;
  readonly threads: Threads;
}

/** Offsets of members and elements stay below this. */
const NEAR_NULL = 0x1_0000;
/** Nor do frames reach further than this from the stack pointer. */
const LARGEST_FRAME = 0x1000;

/** What allocators and kernels fill memory with, by the upper half of a pointer that was read from there. */
const FILLS = new Map([
  [0xa5a5, 'a pointer from a part of a stack that was never set'],
  [0xcece, 'a pointer from allocated memory that was never set'],
  [0xfefe, 'a pointer from memory that has been freed'],
]);

/** Firmware raises these on purpose, and its handlers return. */
export const isRoutine = (fault: Fault): boolean =>
  'cause' in fault && (fault.cause === Cause.Syscall || fault.cause === Cause.Alloca);

/** For the instruction at the PC, before its handler is entered. */
export function explainFault(fault: Fault, parts: Parts): Crash {
  if ('debugCause' in fault) return explainDebugException(fault.debugCause, parts);
  const name = Object.entries(Cause).find(([, code]) => code === fault.cause)?.[0] ?? `Exception ${fault.cause}`;
  return { filter: 'exceptions', name, description: explainTrap(fault, parts) };
}

function explainTrap({ cause, address }: Trap, { machine, program }: Parts): string {
  const { pc } = machine.cpu.core.registers;
  switch (cause) {
    case Cause.IntegerDivideByZero:
      return 'integer division by zero';
    case Cause.IllegalInstruction:
      if (isCached(pc) && machine.bus.locate(pc, 'fetch') === NOT_MEMORY)
        return `code at ${hex(pc)} is in flash, but the cache is off or does not map it`;
      if (program.instructionAt(pc).instruction.flow === 'return')
        return 'return with a return address that has been overwritten';
      return program.moduleAt(pc)
        ? `illegal instruction at ${hex(pc)}, as a trap or the end of a function that must not return`
        : `illegal instruction at ${hex(pc)}, where the program has no code`;
    case Cause.InstFetchProhibited:
    case Cause.InstrPIFAddrError:
      return `jump to address ${hex(pc)}: ${pc === 0 ? 'a null function pointer' : explainPointer(pc)}`;
    case Cause.InstructionFetchError:
      return `jump to address ${hex(pc)}: data memory, which cannot be executed`;
    default: {
      const isStore =
        cause === Cause.StoreProhibited || program.instructionAt(pc).instruction.transfer?.direction === 'store';
      const target = (address ?? 0) >>> 0;
      return `${isStore ? 'store to' : 'load from'} address ${hex(target)}: ${explainAccess(cause, target, isStore)}`;
    }
  }
}

function explainAccess(cause: number, address: number, isStore: boolean): string {
  if (isStore && (contains(ROM, address) || contains(ROM_DATA, address))) return 'the ROM cannot be written';
  const isMisfit = cause === Cause.LoadStoreError || cause === Cause.LoadStoreAlignment;
  return isMisfit ? 'instruction memory takes only aligned 32-bit accesses' : explainPointer(address);
}

function explainPointer(address: number): string {
  if (address < NEAR_NULL) return address === 0 ? 'a null pointer' : `a null pointer plus ${address}`;
  if (address > 2 ** 32 - NEAR_NULL) return `a null pointer minus ${2 ** 32 - address}`;
  const text = String.fromCharCode(...[0, 8, 16, 24].map((shift) => (address >>> shift) & 0xff));
  if (/^[\w ]{4}$/.test(text)) return `the pointer reads "${text}", so text may have overrun it`;
  return FILLS.get(address >>> 16) ?? 'no memory that may be used is there';
}

function explainDebugException(debugCause: number, { machine, threads }: Parts): Crash {
  const { registers } = machine.cpu.core;
  const debugException = (description: string): Crash => ({ filter: 'exceptions', name: 'Debug', description });
  if (debugCause & (DebugCause.BREAK | DebugCause.BREAK_N)) return debugException('a BREAK instruction');
  if (!(debugCause & DebugCause.DBREAK)) return debugException("the firmware's own instruction breakpoint");
  const watched = registers.sr[SR.DBREAKA + (debugCause >> DBREAK_NUMBER_SHIFT)] >>> 0;
  if (Math.abs((registers.a(1) >>> 0) - watched) > LARGEST_FRAME)
    return debugException(`the firmware's own watchpoint at ${hex(watched)}`);
  const owner = threads.currentTask ? ` of task "${threads.currentTask.name}"` : '';
  const description = `the stack${owner} has grown into its guard at ${hex(watched)}`;
  return { filter: 'stack-overflows', name: 'Stack overflow', description };
}
