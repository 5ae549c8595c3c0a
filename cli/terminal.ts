import { fstatSync, readFileSync } from 'node:fs';
import { LIMITS } from '../emulator/core/limits';
import type { Machine } from '../emulator/machine';

const CTRL_C = 0x03;
/** Standard input is paused while the firmware has this much still to read. */
const MAX_UNREAD = 4096;

/** Joins the chip's console to standard input and output. */
export class Terminal {
  private printed: number[] = [];

  constructor(
    private readonly machine: Machine,
    onInterrupt: () => void,
  ) {
    machine.console.onOutput((byte) => this.printed.push(byte));
    // A reader that has had enough, such as `head`, ends the run.
    process.stdout.on('error', onInterrupt);
    const type = (data: Uint8Array): void => machine.input({ kind: 'serial', bytes: [...data] });
    // A file is there from the start, which makes the run repeatable.
    if (isSmallFile(0)) {
      type(readFileSync(0));
      return;
    }
    if (process.stdin.isTTY) process.stdin.setRawMode(true);
    process.stdin.on('error', () => process.stdin.pause());
    process.stdin.on('data', (data: Buffer) => {
      if (process.stdin.isTTY && data.includes(CTRL_C)) return onInterrupt();
      type(data);
      if (!process.stdin.isTTY && machine.console.typed.length > MAX_UNREAD) process.stdin.pause();
    });
  }

  /** True while the reader of standard output is behind. */
  get isBlocked(): boolean {
    return process.stdout.writableNeedDrain;
  }

  flush(): void {
    if (this.printed.length > 0) process.stdout.write(Uint8Array.from(this.printed));
    this.printed = [];
    if (this.machine.console.typed.length <= MAX_UNREAD && process.stdin.isPaused()) process.stdin.resume();
  }

  close(): void {
    this.flush();
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    process.stdin.destroy();
  }
}

/** A larger one is read as the firmware takes it, like a pipe. */
function isSmallFile(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() && stats.size <= LIMITS.textFileBytes;
  } catch {
    return false;
  }
}
