import type { Decoded } from '../../emulator/cpu/decoder';
import type { DebugPort } from '../../emulator/memory/debug-port';
import type { Target } from '../host/target';
import { decodeBytes, Module } from './module';

/** Enough bytes to tell two programs apart. */
const FINGERPRINT_LENGTH = 16;

/** The code in the chip's memory, and the ELF files that describe it. */
export class Program {
  readonly app?: Module;
  readonly modules: readonly Module[];

  constructor(
    { elf, options: { rom } }: Target,
    private readonly memory: DebugPort,
  ) {
    this.app = elf && new Module('app', elf);
    this.modules = [this.app, rom?.elf && new Module('ROM', rom.elf)].filter((module) => module !== undefined);
  }

  /** The module whose code is at `address` now. A bootloader runs from RAM that later holds the app. */
  moduleAt(address: number): Module | undefined {
    return this.modules.find((module) => {
      const expected = module.codeAt(address, FINGERPRINT_LENGTH);
      if (expected.length === 0) return false;
      const actual = this.memory.peek(address, expected.length);
      return expected.every((byte, index) => byte === actual[index]);
    });
  }

  instructionAt(address: number): Decoded {
    return decodeBytes(this.memory.peek(address, 3));
  }
}
