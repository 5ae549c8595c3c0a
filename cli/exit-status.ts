export const ExitStatus = { AsExpected: 0, Failed: 1, UnusableInput: 2 } as const;

/** How a run ended. */
export interface Verdict {
  readonly status: number;
  /** For standard error. */
  readonly message?: string;
}

/** Standard output is the chip's console, so everything of ours goes to standard error. */
export function complain(message: string): void {
  process.stderr.write(`esp32s2: ${message}\n`);
}
