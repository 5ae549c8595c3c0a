import { contains, ROM } from '../../emulator/chip/memory-map';
import type { Decoded } from '../../emulator/cpu/decoder';
import { endOf } from '../../emulator/firmware/bytes';
import type { Elf, ElfSection } from '../../emulator/firmware/elf';
import type { DebugPort } from '../../emulator/memory/debug-port';
import type { Target } from '../host/target';
import { decodeBytes, Module } from './module';

/** Enough bytes to tell two programs apart. */
const FINGERPRINT_LENGTH = 16;
/** Where in a section to look for it, as fractions of its length. */
const SAMPLES = [0, 0.5, 1];

/** The code in the chip's memory, and the ELF files that describe it. */
export class Program {
  readonly app?: Module;
  readonly bootloader?: Module;
  readonly rom?: Module;
  readonly modules: readonly Module[];
  /** The code that is loaded into RAM or mapped from flash, and so comes and goes. */
  private readonly loaded: readonly { readonly module: Module; readonly section: ElfSection }[];

  constructor(
    { elf, bootloaderElf, options: { rom } }: Target,
    private readonly memory: DebugPort,
  ) {
    const read = (name: Module['name'], file?: Elf): Module | undefined => file && new Module(name, file);
    this.app = read('app', elf);
    this.bootloader = read('bootloader', bootloaderElf);
    this.rom = read('ROM', rom?.elf);
    this.modules = [this.app, this.bootloader, this.rom].filter((module) => module !== undefined);
    this.loaded = this.modules
      .filter((module) => module !== this.rom)
      .flatMap((module) => module.elf.sections.map((section) => ({ module, section })))
      .filter(({ section }) => section.executable);
  }

  /** The module whose code is at `address` now. A bootloader runs from RAM that later holds the app. */
  moduleAt(address: number): Module | undefined {
    if (contains(ROM, address)) return this.rom?.isCode(address) ? this.rom : undefined;
    const claims = this.loaded.filter(({ section }) => address >= section.address && address < endOf(section));
    const claim =
      claims.find(({ section }) => this.isInMemory(section, address - section.address)) ??
      // Code that has been patched is still the module's.
      claims.find(({ section }) => SAMPLES.every((part) => this.isInMemory(section, section.data.length * part)));
    return claim?.module;
  }

  instructionAt(address: number): Decoded {
    return decodeBytes(this.memory.peek(address, 3));
  }

  private isInMemory({ address, data }: ElfSection, offset: number): boolean {
    const length = Math.min(FINGERPRINT_LENGTH, data.length);
    const start = Math.min(Math.floor(offset), data.length - length);
    const actual = this.memory.peek(address + start, length);
    return actual.length === length && actual.every((byte, index) => byte === data[start + index]);
  }
}
