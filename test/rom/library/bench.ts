import type { Rom } from '../../../emulator/rom/rom';
import { code } from '../../support/encode';
import { RomBench, type Argument } from '../../support/rom-bench';

const GUEST_CODE = 0x40022000;

/** A ROM bench that can lend a routine callbacks. */
export class LibraryBench extends RomBench {
  private readonly hooks = new Map<number, (...words: number[]) => number | void>();
  private readonly functions = new Map<string, number>();
  private nextCode = GUEST_CODE;

  constructor(rom: Rom) {
    super(rom, { engine: 'jit' });
    const { core } = this.machine.cpu;
    const serveRom = core.onSimcall;
    core.onSimcall = () => {
      const hook = this.hooks.get(core.registers.pc);
      if (!hook) return serveRom?.(core);
      core.registers.setA(2, hook(...[2, 3, 4, 5, 6, 7].map((index) => core.registers.a(index))) ?? 0);
    };
  }

  /** The address of a function that is written as for `code`. */
  define(program: string) {
    if (!this.functions.has(program)) this.functions.set(program, this.place(program));
    return this.functions.get(program)!;
  }

  /** The address of a new function that runs `hook` on its signed arguments. */
  callback(hook: (...words: number[]) => number | void) {
    const address = this.place('entry a1, 32; or a7, a7, a7; simcall; retw');
    this.hooks.set(address + 6, hook);
    return address;
  }

  callSigned(routine: string, ...args: Argument[]) {
    return this.call(routine, ...args) | 0;
  }

  /** As `allocate`, but `skew` bytes past an aligned address. */
  allocateSkewed(content: string | Uint8Array, skew: number) {
    const bytes = typeof content === 'string' ? Buffer.from(`${content}\0`, 'latin1') : content;
    return this.allocate(Buffer.concat([Buffer.alloc(skew, 0xee), bytes, Buffer.alloc(4, 0xee)])) + skew;
  }

  bytesAt(address: number, length: number) {
    return Buffer.from(this.peek(address, length));
  }

  /** Signed. */
  wordAt(address: number) {
    return this.read(address) | 0;
  }

  private place(program: string) {
    const address = this.nextCode;
    const bytes = code(program);
    this.poke(address, bytes);
    this.nextCode += (bytes.length + 3) & ~3;
    return address;
  }
}
