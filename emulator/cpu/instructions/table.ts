import { ARITHMETIC } from './arithmetic';
import { FLOW } from './flow';
import type { Instruction } from './instruction';
import { LOADS_AND_STORES } from './memory';
import { SYSTEM } from './system';

/** Every instruction of the core. The decoder, the disassembler, the interpreter and the JIT all read this table. */
export const INSTRUCTIONS: readonly Instruction[] = [...ARITHMETIC, ...LOADS_AND_STORES, ...FLOW, ...SYSTEM];
