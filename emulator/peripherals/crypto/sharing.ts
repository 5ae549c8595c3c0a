import type { Block } from '../../chip/declare';
import type { Findings } from '../../core/findings';

/** A block that has no engine of its own, and works with those of AES, SHA or RSA. */
export interface Borrower {
  readonly block: Block;
  readonly isWorking: boolean;
}

/** For when firmware starts an accelerator. */
export function checkNotBorrowed(findings: Findings, engine: Block, borrowers: readonly Borrower[]): void {
  const borrower = borrowers.find(({ isWorking }) => isWorking);
  if (!borrower) return;
  findings.report({
    id: 'accelerator-in-use',
    cause: `${engine.name} was started while ${borrower.block.name} was using it, which spoils both results on a chip.`,
    fix: `Wait until ${borrower.block.name} is idle, or guard both with one lock.`,
  });
}
