import { LIMITS } from '../../emulator/core/limits';
import { Cursor, DamagedDwarf } from './cursor';
import type { Entry, Unit } from './entry';
import { absent, inMemory, Reason, Unavailable, type Location, type Piece, type RegisterLocation } from './location';
import { fromBytes } from './numbers';
import { inFamily, Op, registerNamedBy, standardOpcode } from './operations';
import { BINARY_OPERATIONS, converted, UNARY_OPERATIONS, unsigned, type Operand } from './stack-arithmetic';
import { readType } from './type-reader';
import { MAX_OBJECT_SIZE } from './types';

/** What a location expression can ask of the chip. Each throws Unavailable if it does not know. */
export interface Surroundings {
  read(address: number, size: number): bigint;
  register(number: number): RegisterLocation;
  frameBase(): number;
  canonicalFrameAddress(): number;
  /** What a register, or a parameter that a clone has dropped, held when the function was entered. */
  entryValue(of: number | Entry): bigint;
  locate(variable: Entry): Location;
}

const WORD_SIZE = 4;
const MAX_VALUE_SIZE = 4096;

/** Runs a location expression. A piece that cannot be worked out is absent, and the others are still there. */
export function evaluateLocation(expression: Uint8Array, unit: Unit, around: Surroundings, object?: number): Location {
  return new StackMachine(expression, unit, around, object).run();
}

class StackMachine {
  private readonly cursor: Cursor;
  private readonly pieces: Piece[] = [];
  private stack: Operand[] = [];
  /** Set when the piece is not in memory. */
  private result?: Location;
  /** Why something that the piece is computed from is missing. */
  private failure?: string;

  constructor(
    expression: Uint8Array,
    private readonly unit: Unit,
    private readonly around: Surroundings,
    object?: number,
  ) {
    this.cursor = new Cursor(expression);
    if (object !== undefined) this.stack.push({ bits: BigInt(object) });
  }

  run(): Location {
    for (let steps = 0; !this.cursor.atEnd; steps++) {
      if (steps > LIMITS.locationSteps) throw new DamagedDwarf('endless expression');
      const opcode = this.cursor.u8();
      if (!this.step(standardOpcode(opcode))) return absent(Reason.unsupported);
    }
    return this.pieces.length > 0 ? { kind: 'pieces', pieces: this.pieces } : this.takeLocation();
  }

  /** False for an operation that is not known. */
  private step(opcode: number): boolean {
    const operand = this.operandFor(opcode);
    if (operand) this.stack.push(operand);
    return operand !== undefined || this.rearrange(opcode) || this.describe(opcode);
  }

  /** The operations that push one result. */
  private operandFor(opcode: number): Operand | undefined {
    const { cursor, unit, around } = this;
    const generic = (value: number | bigint): Operand => ({ bits: BigInt(value) });
    const offsetBy = (offset: number, base: () => number | bigint): Operand =>
      this.fetch(() => generic(BigInt.asUintN(32, BigInt(base()) + BigInt(offset))));
    const [unary, binary] = [UNARY_OPERATIONS[opcode], BINARY_OPERATIONS[opcode]];
    if (unary) return unary(this.pop());
    if (binary) {
      const [second, first] = [this.pop(), this.pop()];
      return this.fetch(() => binary(first, second));
    }
    if (inFamily(opcode, Op.lit0)) return generic(opcode - Op.lit0);
    if (inFamily(opcode, Op.breg0) || opcode === Op.bregx) {
      const number = opcode === Op.bregx ? cursor.uleb() : opcode - Op.breg0;
      return offsetBy(cursor.sleb(), () => this.registers(number, WORD_SIZE));
    }
    if (opcode >= Op.const1u && opcode <= Op.const8s) {
      const size = 1 << ((opcode - Op.const1u) >> 1);
      const bits = fromBytes(cursor.bytes(size));
      return generic(opcode & 1 ? BigInt.asIntN(size * 8, bits) : bits);
    }
    switch (opcode) {
      case Op.addr:
        return generic(cursor.unsigned(unit.header.addressSize));
      case Op.addrx:
      case Op.constx:
        return generic(unit.indexedAddress(cursor.uleb()));
      case Op.constu:
      case Op.consts:
        return generic(cursor.exactLeb(opcode === Op.consts));
      case Op.plus_uconst: {
        const { bits, type } = this.pop();
        return { bits: unsigned({ bits: bits + BigInt(cursor.uleb()), type }), type };
      }
      case Op.fbreg:
        return offsetBy(cursor.sleb(), () => around.frameBase());
      case Op.call_frame_cfa:
        return offsetBy(0, () => around.canonicalFrameAddress());
      case Op.deref:
      case Op.deref_size:
      case Op.deref_type: {
        const size = opcode === Op.deref ? WORD_SIZE : cursor.u8();
        const type = opcode === Op.deref_type ? this.readType() : undefined;
        const address = Number(unsigned(this.pop()));
        return this.fetch(() => ({ bits: around.read(address, size), type }));
      }
      case Op.entry_value:
        return this.entryValue(cursor.bytes(cursor.uleb()));
      case Op.GNU_parameter_ref: {
        const parameter = unit.entryAt(unit.header.offset + cursor.unsigned(4)) ?? damaged();
        return this.fetch(() => generic(around.entryValue(parameter)));
      }
      case Op.const_type: {
        const type = this.readType();
        return { bits: fromBytes(cursor.bytes(cursor.u8())), type };
      }
      case Op.regval_type: {
        const [number, type] = [cursor.uleb(), this.readType()];
        return this.fetch(() => ({ bits: this.registers(number, type?.size ?? WORD_SIZE), type }));
      }
      case Op.convert:
        return converted(this.pop(), this.readType());
      case Op.reinterpret:
        return { bits: unsigned(this.pop()), type: this.readType() };
      default:
        return undefined;
    }
  }

  /** The operations on the stack and on the flow. */
  private rearrange(opcode: number): boolean {
    const { cursor, stack } = this;
    if (opcode === Op.dup || opcode === Op.over || opcode === Op.pick)
      stack.push(stack.at(-1 - (opcode === Op.pick ? cursor.u8() : Number(opcode === Op.over))) ?? damaged());
    else if (opcode === Op.drop) this.pop();
    else if (opcode === Op.swap) stack.push(this.pop(), this.pop());
    else if (opcode === Op.rot) {
      const [top, second, third] = [this.pop(), this.pop(), this.pop()];
      stack.push(top, third, second);
    } else if (opcode === Op.skip || opcode === Op.bra) {
      const distance = (cursor.unsigned(2) << 16) >> 16;
      if (opcode === Op.skip || unsigned(this.pop()) !== 0n) cursor.offset += distance;
    } else return opcode === Op.nop;
    return true;
  }

  /** The operations that say what kind of place the piece is in, and those that end it. */
  private describe(opcode: number): boolean {
    const { cursor, unit, around } = this;
    if (inFamily(opcode, Op.reg0)) this.result = around.register(opcode - Op.reg0);
    else if (opcode === Op.regx) this.result = around.register(cursor.uleb());
    else if (opcode === Op.stack_value) this.result = { kind: 'value', bits: this.pop().bits };
    else if (opcode === Op.implicit_value) this.result = constantBytes(cursor.bytes(cursor.uleb()));
    else if (opcode === Op.GNU_uninit) this.failure = Reason.notSetUp;
    else if (opcode === Op.implicit_pointer) {
      const { version, addressSize, offsetSize } = unit.header;
      const variable = unit.all.entryAt(cursor.unsigned(version < 3 ? addressSize : offsetSize)) ?? damaged();
      const offset = cursor.sleb();
      if (Math.abs(offset) > MAX_OBJECT_SIZE) damaged();
      this.result = { kind: 'pointer', target: () => around.locate(variable), offset };
    } else if (opcode === Op.piece || opcode === Op.bit_piece) {
      const [bitSize, bitOffset] = opcode === Op.piece ? [cursor.uleb() * 8, 0] : [cursor.uleb(), cursor.uleb()];
      if (bitSize + bitOffset > 2 ** 32) damaged();
      this.pieces.push({ location: this.takeLocation(), bitSize, bitOffset });
    } else return false;
    return true;
  }

  private takeLocation(): Location {
    const { result, failure } = this;
    const top = this.stack.at(-1);
    [this.stack, this.result, this.failure] = [[], undefined, undefined];
    if (failure) return absent(failure);
    return result ?? (top ? inMemory(Number(BigInt.asUintN(32, top.bits))) : absent(Reason.optimisedOut));
  }

  private entryValue(expression: Uint8Array): Operand {
    const isTyped = standardOpcode(expression[0]) === Op.regval_type;
    const operands = new Cursor(expression, 1);
    const number = isTyped ? operands.uleb() : registerNamedBy(expression);
    const type = isTyped ? this.readType(operands) : undefined;
    return this.fetch(() => {
      if (number === undefined) throw new Unavailable(Reason.optimisedOut);
      return { bits: joinWords(number, type?.size ?? WORD_SIZE, (each) => this.around.entryValue(each)), type };
    });
  }

  private registers(first: number, size: number): bigint {
    return joinWords(first, size, (number) => {
      const word = this.around.register(number).read();
      if (word === undefined) throw new Unavailable(Reason.optimisedOut);
      return BigInt(word);
    });
  }

  /** After a failure the expression runs on with a stand-in, to reach its next piece. */
  private fetch(get: () => Operand): Operand {
    try {
      return get();
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      this.failure ??= error.message;
      return { bits: 0n };
    }
  }

  private readType(cursor = this.cursor): Operand['type'] {
    const offset = cursor.uleb();
    if (offset === 0) return undefined;
    const type = readType(this.unit.entryAt(this.unit.header.offset + offset) ?? damaged());
    return type.kind === 'integer' || type.kind === 'float' ? type : damaged();
  }

  private pop(): Operand {
    return this.stack.pop() ?? damaged();
  }
}

export const constantBytes = (bytes: Uint8Array): Location =>
  bytes.length > MAX_VALUE_SIZE ? absent(Reason.unsupported) : { kind: 'value', bits: fromBytes(bytes) };

/** A value that is wider than a register goes on in the next. */
function joinWords(first: number, size: number, read: (number: number) => bigint): bigint {
  let bits = 0n;
  for (let index = 0; index * WORD_SIZE < size; index++)
    bits |= BigInt.asUintN(32, read(first + index)) << BigInt(index * 32);
  return bits;
}

function damaged(): never {
  throw new DamagedDwarf('location expression');
}
