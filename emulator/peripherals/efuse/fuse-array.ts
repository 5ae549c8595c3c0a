import { EFUSE_BLOCKS, EFUSE_FIELDS, efuseField, type EfuseField } from '../../chip/efuses';
import type { Simulation } from '../../core/simulation';
import { CHECK_BYTES, checkBytes, correct, DATA_BYTES } from './reed-solomon';

/** Every block is held as 32 bytes of data and 12 check bytes, though the first two lack some of them. */
export const BLOCK_BYTES = DATA_BYTES + CHECK_BYTES;
const BLOCK0_BYTES = 23;

/** For each block, the BLOCK_BYTES that software has burned, as opposed to the factory or the project file. */
export type Burns = readonly Uint8Array[];

export interface Reading {
  readonly data: Uint8Array;
  readonly correctedBytes: number;
  readonly hasFailed: boolean;
}

/** The fuses themselves, which no reset changes, and the copy of them that the hardware works from. */
export class FuseArray {
  private readonly state;
  private readonly loadListeners: (() => void)[] = [];

  constructor(sim: Simulation, initial: Readonly<Record<string, bigint>>, earlier: Burns = []) {
    const burns = EFUSE_BLOCKS.map((_, block) => earlier.at(block)?.slice() ?? new Uint8Array(BLOCK_BYTES));
    const fuses = burns.map((bits, block) => encode(block, initial).map((byte, index) => byte | bits[index]));
    this.state = sim.keep({ fuses, burns, readings: fuses.map(decode) });
  }

  get burns(): Burns {
    return this.state.burns;
  }

  get readings(): readonly Reading[] {
    return this.state.readings;
  }

  /** A field of up to 32 bits as last loaded, whether or not software may read it. */
  value(name: string): number {
    const field = efuseField(name);
    return fieldIn(this.state.readings[field.block].data, field);
  }

  load(): void {
    this.state.readings = this.state.fuses.map(decode);
    for (const listener of this.loadListeners) listener();
  }

  /** The hardware has read the fuses again. */
  onLoad(listener: () => void): void {
    this.loadListeners.push(listener);
  }

  /** Takes out of `bits` what WR_DIS guards, and names it. */
  dropProtected(block: number, bits: Uint8Array): string[] {
    const isGuarded = (group?: number): boolean => group !== undefined && ((this.value('WR_DIS') >>> group) & 1) === 1;
    if (block > 0) {
      if (!isGuarded(EFUSE_BLOCKS[block].writeProtection) || !bits.some(Boolean)) return [];
      bits.fill(0);
      return [`BLOCK${block}`];
    }
    const refused = EFUSE_FIELDS.filter((f) => f.block === 0 && isGuarded(f.writeProtection) && fieldIn(bits, f));
    for (const field of refused) setField(bits, field, 0n);
    return refused.map(({ name }) => name);
  }

  /** Returns whether the block now reads without errors. */
  burn(block: number, bits: Uint8Array): boolean {
    const fuses = this.state.fuses[block];
    for (const target of [fuses, this.state.burns[block]]) bits.forEach((byte, index) => (target[index] |= byte));
    const { correctedBytes, hasFailed } = decode(fuses, block);
    return correctedBytes === 0 && !hasFailed;
  }
}

/** Clears the bits that the block has no fuses for. */
export function fitToBlock(block: number, bits: Uint8Array): Uint8Array {
  return block === 0 ? bits.fill(0, BLOCK0_BYTES) : bits.fill(0, EFUSE_BLOCKS[block].registers.length * 4, DATA_BYTES);
}

function encode(block: number, values: Readonly<Record<string, bigint>>): Uint8Array {
  const bytes = new Uint8Array(BLOCK_BYTES);
  for (const field of EFUSE_FIELDS) {
    if (field.block === block && field.name in values) setField(bytes, field, values[field.name]);
  }
  if (block > 0) bytes.set(checkBytes(bytes.subarray(0, DATA_BYTES)), DATA_BYTES);
  return bytes;
}

/** A block that is beyond repair reads as it is. */
function decode(fuses: Uint8Array, block: number): Reading {
  const result = block === 0 ? { word: fuses, errors: 0 } : correct(fuses);
  const data = (result?.word ?? fuses).slice(0, DATA_BYTES);
  return Object.freeze({ data, correctedBytes: result?.errors ?? 0, hasFailed: !result });
}

function fieldIn(bytes: Uint8Array, { bit, width }: EfuseField): number {
  let value = 0;
  for (let at = bit + width - 1; at >= bit; at--) value = value * 2 + ((bytes[at >> 3] >> (at & 7)) & 1);
  return value;
}

function setField(bytes: Uint8Array, { bit, width }: EfuseField, value: bigint): void {
  for (let at = bit; at < bit + width; at++, value >>= 1n) {
    bytes[at >> 3] = (bytes[at >> 3] & ~(1 << (at & 7))) | (Number(value & 1n) << (at & 7));
  }
}
