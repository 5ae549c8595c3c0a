import type { RegisterMap } from '../../chip/declare';
import { Peripheral } from '../../core/peripheral';

/**
 * A block with no published register list. Only what firmware waits for is declared. The other registers, and the
 * other bits of registers that hold settings, keep what is written.
 */
export class PartlyKnown<M extends RegisterMap> extends Peripheral<M> {
  private readonly undeclared = this.keep({ words: {} as Record<number, number> });

  override peek(offset: number): number {
    return this.withUndeclared(offset, super.peek(offset));
  }

  override read(offset: number): number {
    return this.withUndeclared(offset, super.read(offset));
  }

  override write(offset: number, value: number): void {
    const mask = this.undeclaredBits(offset);
    if (mask !== 0) this.undeclared.words[offset] = value & mask;
    super.write(offset, value);
  }

  private withUndeclared(offset: number, word: number): number {
    return (word | (this.undeclared.words[offset] ?? 0)) >>> 0;
  }

  private undeclaredBits(offset: number): number {
    const placed = this.registerAt(offset)?.placed;
    if (!placed) return -1;
    return placed.masks['read-write'] === 0 ? 0 : placed.fields.reduce((rest, { mask }) => rest & ~mask, -1);
  }
}
