// The opcodes of location expressions, and the expressions that are simple enough to need no running.
import { Cursor, unlessDamaged } from './cursor';
import type { Unit } from './entry';

// prettier-ignore
export const Op = {
  addr: 0x03, deref: 0x06, const1u: 0x08, const8s: 0x0f, constu: 0x10, consts: 0x11, dup: 0x12, drop: 0x13, over: 0x14,
  pick: 0x15, swap: 0x16, rot: 0x17, plus_uconst: 0x23, bra: 0x28, skip: 0x2f, lit0: 0x30, reg0: 0x50, breg0: 0x70,
  regx: 0x90, fbreg: 0x91, bregx: 0x92, piece: 0x93, deref_size: 0x94, nop: 0x96, call_frame_cfa: 0x9c,
  bit_piece: 0x9d, implicit_value: 0x9e, stack_value: 0x9f, implicit_pointer: 0xa0, addrx: 0xa1, constx: 0xa2,
  entry_value: 0xa3, const_type: 0xa4, regval_type: 0xa5, deref_type: 0xa6, convert: 0xa8, reinterpret: 0xa9,
  GNU_uninit: 0xf0, GNU_parameter_ref: 0xfa,
} as const;

/** What GCC wrote before DWARF 5 took these over. */
// prettier-ignore
const GNU_SPELLINGS: Readonly<Partial<Record<number, number>>> = {
  0xf2: Op.implicit_pointer, 0xf3: Op.entry_value, 0xf4: Op.const_type, 0xf5: Op.regval_type, 0xf6: Op.deref_type,
  0xf7: Op.convert, 0xf9: Op.reinterpret,
};

const FAMILY_SIZE = 32;

export const standardOpcode = (opcode: number): number => GNU_SPELLINGS[opcode] ?? opcode;

export const inFamily = (opcode: number, first: number): boolean => opcode >= first && opcode < first + FAMILY_SIZE;

/** The register that an expression names, if that is all that it does. */
export const registerNamedBy = (expression: Uint8Array): number | undefined =>
  expression.length === 1 && inFamily(expression[0], Op.reg0) ? expression[0] - Op.reg0 : undefined;

/** The address that an expression names, if that is all that it does. */
export function addressNamedBy(expression: Uint8Array, unit: Unit): number | undefined {
  const cursor = new Cursor(expression, 1);
  if (expression[0] !== Op.addr && expression[0] !== Op.addrx) return undefined;
  return unlessDamaged(() =>
    expression[0] === Op.addr ? cursor.unsigned(unit.header.addressSize) : unit.indexedAddress(cursor.uleb()),
  );
}

/** What an expression adds to an object's address, if that is all that it does. */
export function offsetNamedBy(expression: Uint8Array): number | undefined {
  const cursor = new Cursor(expression, 1);
  const offset = expression[0] === Op.plus_uconst ? unlessDamaged(() => cursor.uleb()) : undefined;
  return cursor.atEnd ? offset : undefined;
}
