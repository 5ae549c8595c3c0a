import { hex } from '../../emulator/core/format';
import type { Machine } from '../../emulator/machine';
import { absent, inMemory, Reason, Unavailable, type Location, type Piece } from '../debuginfo/location';
import { bitsOfFloat, floatFromBits, fromBytes, wrap } from '../debuginfo/numbers';
import type { Program } from '../debuginfo/program';
import { integerType, sizeOf, type PointerType, type Type } from '../debuginfo/types';

/** What values are read from. */
export interface Subject {
  readonly machine: Machine;
  readonly program: Program;
}

/** A typed place. Nothing is read until somebody asks, so it never holds an old value. */
export interface Datum {
  readonly type: Type;
  readonly location: Location;
  /** From the start of the location. */
  readonly bitOffset?: number;
  /** Of a bit field. */
  readonly bitSize?: number;
  /** How a register, or a block of them, shows itself. */
  readonly view?: { text(): string; readonly description?: string; fields?(): Item[] };
}

/** A datum as a row of a tree. */
export interface Item {
  readonly name: string;
  readonly datum: Datum;
  /** An expression that gives it again. */
  readonly expression?: string;
}

export const WORD = integerType('uint32_t', 4, false);
export const WORD_BITS = 32;

export function constant(type: Type, value: bigint | number): Datum {
  const bits = type.kind === 'float' ? bitsOfFloat(Number(value), type.size) : BigInt(value);
  return { type, location: { kind: 'value', bits } };
}

export const partOf = ({ location, bitOffset = 0 }: Datum, type: Type, offset: number, bitSize?: number): Datum => ({
  type,
  location,
  bitOffset: bitOffset + offset,
  bitSize,
});

/** The simple places that hold some bits of a location, lowest bits first. */
export function piecesOf(location: Location, bitOffset: number, bitSize: number): Piece[] {
  if (location.kind !== 'pieces') return [{ location, bitOffset, bitSize }];
  const found: Piece[] = [];
  const end = bitOffset + bitSize;
  let start = 0;
  for (const piece of location.pieces) {
    const [from, to] = [Math.max(start, bitOffset), Math.min(start + piece.bitSize, end)];
    if (to > from) found.push({ ...piece, bitOffset: piece.bitOffset + from - start, bitSize: to - from });
    start += piece.bitSize;
  }
  if (end > start)
    found.push({ location: absent(Reason.optimisedOut), bitOffset: 0, bitSize: end - Math.max(start, bitOffset) });
  return found;
}

export const widthOf = ({ type, bitSize }: Datum): number => bitSize ?? (sizeOf(type) ?? 0) * 8;

/** Its one simple place, if it is not in several. */
function onlyPieceOf(datum: Datum): Piece | undefined {
  const { location, bitOffset = 0 } = datum;
  const pieces = piecesOf(location, bitOffset, location.kind === 'pieces' ? widthOf(datum) : 0);
  return pieces.length === 1 ? pieces[0] : undefined;
}

/** The address of its first byte, if it is all in memory. */
export function addressOf(datum: Datum): number | undefined {
  const piece = onlyPieceOf(datum);
  return piece?.location.kind === 'memory'
    ? (piece.location.address + Math.floor(piece.bitOffset / 8)) >>> 0
    : undefined;
}

/** Why none of it can be read, if that is plain from its location. */
export function reasonForAbsence(datum: Datum): string | undefined {
  const { location } = onlyPieceOf(datum) ?? {};
  return location?.kind === 'absent' ? location.reason : undefined;
}

export function peek(address: number, size: number, { machine }: Subject): Uint8Array {
  const bytes = machine.memory.peek(address, size);
  if (bytes.length < size) throw new Unavailable(`no memory at ${hex(address + bytes.length)}`);
  return bytes;
}

/** An offset is negative in what lies before a pointer's target. */
export const bitInByte = (bitOffset: number): number => ((bitOffset % 8) + 8) % 8;

function readPiece({ location, bitOffset, bitSize }: Piece, subject: Subject): bigint {
  if (location.kind === 'memory') {
    const skipped = bitInByte(bitOffset);
    const address = (location.address + (bitOffset - skipped) / 8) >>> 0;
    return fromBytes(peek(address, Math.ceil((skipped + bitSize) / 8), subject)) >> BigInt(skipped);
  }
  if (bitOffset < 0 && location.kind !== 'absent') throw new Unavailable(Reason.optimisedOut);
  if (location.kind === 'value') return location.bits >> BigInt(bitOffset);
  const word = location.kind === 'register' && bitOffset + bitSize <= WORD_BITS ? location.read() : undefined;
  if (word === undefined) throw new Unavailable(location.kind === 'absent' ? location.reason : Reason.optimisedOut);
  return BigInt(word) >> BigInt(bitOffset);
}

/** All its bits, unsigned, by peeks. Throws Unavailable. */
export function readBits(datum: Datum, subject: Subject): bigint {
  return piecesOf(datum.location, datum.bitOffset ?? 0, widthOf(datum)).reduceRight(
    (bits, piece) => (bits << BigInt(piece.bitSize)) | BigInt.asUintN(piece.bitSize, readPiece(piece, subject)),
    0n,
  );
}

/** A number for a float, and a bigint for an integer or a pointer. Throws Unavailable. */
export function readScalar(datum: Datum, subject: Subject): bigint | number {
  const { type } = datum;
  if (type.kind !== 'integer' && type.kind !== 'float' && type.kind !== 'pointer')
    throw new Unavailable(Reason.unknownType);
  const bits = readBits(datum, subject);
  if (type.kind === 'float') return floatFromBits(bits, type.size);
  return wrap(bits, widthOf(datum), type.kind === 'integer' && type.isSigned);
}

/** What a pointer points to. If the pointer cannot be read, that is absent. */
export function targetOf(pointer: Datum, { target }: PointerType, subject: Subject): Datum {
  const place = onlyPieceOf(pointer)?.location;
  if (place?.kind === 'pointer') return { type: target, location: place.target(), bitOffset: place.offset * 8 };
  return { type: target, location: orAbsent(() => inMemory(Number(readBits(pointer, subject)))) };
}

/** A C++ reference stands for its target. */
export const referentOf = (datum: Datum, subject: Subject): Datum =>
  datum.type.kind === 'pointer' && datum.type.isReference ? targetOf(datum, datum.type, subject) : datum;

export function unlessUnavailable<T, U>(get: () => T, otherwise: (reason: string) => U): T | U {
  try {
    return get();
  } catch (error) {
    if (error instanceof Unavailable) return otherwise(error.message);
    throw error;
  }
}

export const ifAvailable = <T>(get: () => T): T | undefined => unlessUnavailable(get, () => undefined);

export const orAbsent = (locate: () => Location): Location => unlessUnavailable(locate, absent);
