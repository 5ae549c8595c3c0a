import { hex } from '../../emulator/core/format';
import type { DebugInput } from '../../emulator/debug-inputs';
import { canonicalAddress, isPeripheral } from '../../emulator/memory/peripheral-bus';
import { Reason, Unavailable, type Piece } from '../debuginfo/location';
import { fromBytes } from '../debuginfo/numbers';
import { errors } from '../errors';
import { bitInByte, peek, piecesOf, widthOf, WORD_BITS, type Datum, type Subject } from './datum';
import { valueErrors } from './errors';

const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;

/** The inputs that give a datum these bits. It throws, before anything changes, if a part of it is not stored. */
export function editsFor(datum: Datum, bits: bigint, subject: Subject): DebugInput[] {
  let rest = bits;
  return piecesOf(datum.location, datum.bitOffset ?? 0, widthOf(datum)).flatMap((piece) => {
    const part = BigInt.asUintN(piece.bitSize, rest);
    rest >>= BigInt(piece.bitSize);
    return editPiece(piece, part, subject);
  });
}

function editPiece({ location, bitOffset, bitSize }: Piece, bits: bigint, subject: Subject): DebugInput[] {
  if (location.kind === 'absent') throw new Unavailable(location.reason);
  if (location.kind === 'memory') {
    const start = ((location.address + Math.floor(bitOffset / 8)) >>> 0) * 8 + bitInByte(bitOffset);
    return isPeripheral(Math.floor(start / 8))
      ? editPeripherals(start, bitSize, bits, subject)
      : [editMemory(start, bitSize, bits, subject)];
  }
  if (location.kind !== 'register') throw valueErrors.notStored();
  if (location.read() === undefined || bitOffset < 0 || bitOffset + bitSize > WORD_BITS)
    throw new Unavailable(Reason.optimisedOut);
  const input = location.edit?.(Number(bits) << bitOffset, Number(ones(bitSize)) << bitOffset);
  if (!input) throw valueErrors.notStored();
  return [input];
}

/** `start` counts bits from address 0. */
function editMemory(start: number, bitSize: number, bits: bigint, subject: Subject): DebugInput {
  const [address, shift] = [Math.floor(start / 8), start % 8];
  const old = peek(address, Math.ceil((shift + bitSize) / 8), subject);
  const merged = (fromBytes(old) & ~(ones(bitSize) << BigInt(shift))) | (bits << BigInt(shift));
  return {
    kind: 'memory',
    address,
    bytes: Array.from(old, (_, index) => Number((merged >> BigInt(index * 8)) & 0xffn)),
  };
}

/** An edit of a register leaves its other fields alone, where writing back a whole word would clear flags. */
function editPeripherals(start: number, bitSize: number, bits: bigint, { machine }: Subject): DebugInput[] {
  const shift = start % WORD_BITS;
  return Array.from({ length: Math.ceil((shift + bitSize) / WORD_BITS) }, (_, index): DebugInput => {
    const address = (start - shift) / 8 + index * 4;
    const wordOf = (value: bigint): number =>
      Number(BigInt.asIntN(WORD_BITS, value << BigInt(shift - index * WORD_BITS)));
    const mask = wordOf(ones(bitSize));
    for (const device of machine.bus.peripherals.devices) {
      const offset = canonicalAddress(address) - canonicalAddress(device.block.base);
      const placed = offset >= 0 ? device.registerAt(offset)?.placed : undefined;
      if (!placed) continue;
      const fields = placed.fields.filter((each) => each.mask & mask);
      const path = [device.block.name, placed.name, ...(fields.length === 1 && mask !== -1 ? [fields[0].name] : [])];
      if (fields.every(({ field }) => field.access === 'read-only')) throw errors.readOnly(path.join('.'));
      return { kind: 'register', block: device.block.name, offset, mask, bits: wordOf(bits) };
    }
    throw errors.cannotWrite(`No register is modelled at ${hex(address)}, so it cannot be written.`);
  });
}
