import type { Decoded } from '../../emulator/cpu/decoder';
import { callAddress, literalAddress } from '../../emulator/cpu/instructions/operands';
import { ILLEGAL } from '../../emulator/cpu/instructions/system';
import type { DebugPort } from '../../emulator/memory/debug-port';
import { decodeBytes, type Module } from '../debuginfo/module';
import type { Stretch } from './stretches';

/** One line of a listing: an instruction, or up to a word of anything else. */
export interface Row {
  readonly address: number;
  readonly length: number;
  /** Empty where memory cannot be read. */
  readonly bytes: Uint8Array;
  readonly decoded?: Decoded;
  readonly module?: Module;
}

const WORD = 4;
const LONGEST_INSTRUCTION = 3;

/** The address that an instruction jumps to, calls or loads a literal from. */
export function referenceOf(
  { instruction, a, b, c }: Decoded,
  pc: number,
): { readonly address: number; readonly isLiteral: boolean } | undefined {
  const offset = [a, b, c][instruction.operands.length - 1];
  switch (instruction.operands.at(-1)?.kind) {
    case 'target':
      return { address: pc + offset, isLiteral: false };
    case 'call':
      return { address: callAddress(pc, offset), isLiteral: false };
    case 'literal':
      return { address: literalAddress(pc, offset), isLiteral: true };
    default:
      return undefined;
  }
}

/**
 * Tells instructions from the padding and the literals between them, by following the flow of control. Instructions
 * have two lengths, so decoding straight through would lose its footing at the first byte of padding.
 */
export class Tiling {
  private readonly bytes: Uint8Array;
  private readonly instructions = new Map<number, Decoded>();
  /** Addresses that are known to start an instruction or a literal. */
  private readonly anchors = new Set<number>();
  private readonly literals = new Set<number>();
  private hasJumpTable = false;

  /** `anchor` is taken to start an instruction. */
  constructor(
    memory: DebugPort,
    private readonly stretch: Stretch,
    anchor?: number,
  ) {
    const { start, end, kind } = stretch;
    this.bytes = memory.peek(start, end - start + LONGEST_INSTRUCTION);
    if (anchor !== undefined) this.follow(anchor);
    if (kind !== 'data') this.follow(start);
  }

  get rows(): Row[] {
    const { start, end, module } = this.stretch;
    const rows: Row[] = [];
    for (let address = start; address < end; address += rows[rows.length - 1].length) {
      if (!this.instructions.has(address)) this.lookForCode(address);
      const found = this.instructions.get(address);
      const decoded = found && !this.straddlesAnchor(address, found.length) ? found : undefined;
      const length = decoded?.length ?? this.dataLength(address);
      rows.push({
        address,
        length,
        bytes: this.bytes.subarray(address - start, address - start + length),
        decoded,
        module,
      });
    }
    return rows;
  }

  private follow(first: number): void {
    const { start, end } = this.stretch;
    const pending = [first];
    this.anchors.add(first);
    for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
      if (address < start || address >= end || this.instructions.has(address) || this.literals.has(address)) continue;
      const decoded = decodeBytes(this.bytes.subarray(address - start));
      const { instruction, length, word } = decoded;
      const isNonsense = (instruction === ILLEGAL && word !== 0) || address - start + length > this.bytes.length;
      // After a call that never returns comes padding.
      if (isNonsense || this.straddlesAnchor(address, length)) continue;
      this.instructions.set(address, decoded);
      this.hasJumpTable ||= instruction.name === 'jx';
      const reference = referenceOf(decoded, address);
      if (reference) {
        this.anchors.add(reference.address);
        if (reference.isLiteral) this.literals.add(reference.address);
        else pending.unshift(reference.address);
      }
      const goesOn = instruction.flow !== 'jump' && instruction.flow !== 'return' && instruction !== ILLEGAL;
      if (goesOn && address + length < end) pending.push(address + length);
    }
  }

  /** For the cases of a switch and for landing pads, which no instruction names. */
  private lookForCode(address: number): void {
    const { start, kind, module } = this.stretch;
    const isCode =
      kind === 'code' || (kind === 'entered' && (module ? module.lines.lineAt(address) : this.hasJumpTable));
    // Padding is zeros, but so is the first byte of some instructions.
    const isPadding = (): boolean =>
      this.bytes[address - start] === 0 &&
      (!module?.lines.statementAt(address) || this.bytes[address - start + 1] === 0);
    if (isCode && !isPadding()) this.follow(address);
  }

  private dataLength(address: number): number {
    const { start, end, kind } = this.stretch;
    const limit = Math.min(end, address + WORD - (address % WORD));
    const isPadding = kind === 'code' && !this.literals.has(address) && this.bytes[address - start] === 0;
    let next = address + 1;
    for (; next < limit && !this.anchors.has(next) && !this.instructions.has(next); next++) {
      if (isPadding && this.bytes[next - start] !== 0) break;
    }
    return next - address;
  }

  private straddlesAnchor(address: number, length: number): boolean {
    return this.anchors.has(address + 1) || (length === LONGEST_INSTRUCTION && this.anchors.has(address + 2));
  }
}
