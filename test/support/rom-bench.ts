import { fromSeconds } from '../../emulator/core/time';
import { wordBytes } from '../../emulator/firmware/bytes';
import type { MachineOptions } from '../../emulator/machine';
import { ENTRIES } from '../../emulator/rom/entries/groups';
import type { Rom } from '../../emulator/rom/rom';
import { BenchChip } from './bench-chip';

/** A pointer to a copy of a string (with its NUL) or of bytes is passed in their place. A bigint takes two words. */
export type Argument = number | bigint | string | Uint8Array;

const RETURN_ADDRESS = 0x4002_8000;
const HEAP = { start: 0x3ffc_0000, end: 0x3ffe_a000 };
const STACK_POINTER = 0x3fff_e000;
const [PS, WINDOWBASE, WINDOWSTART] = [230, 72, 73];
/** WOE, UM and a CALLINC of 2. */
const AFTER_CALL8 = 0x6_0020;

/** A chip with no firmware, on which a test calls ROM routines. The ROM's variables have their initial values. */
export class RomBench extends BenchChip {
  private free = HEAP.start;

  constructor(
    readonly rom: Rom,
    options: Partial<MachineOptions> = {},
  ) {
    super({ rom, ...options });
    for (const { address, data } of rom.ramData) this.poke(address, data);
  }

  /** Of an entry, a variable or a constant. */
  addressOf(name: string) {
    const address = ENTRIES[name] ?? this.rom.elf?.symbol(name)?.address;
    if (address === undefined) throw new Error(`The ROM has no ${name}.`);
    return address;
  }

  poke(address: number, data: Uint8Array | number[]) {
    this.machine.memory.poke(address, Array.isArray(data) ? wordBytes(data) : data);
  }

  peek(address: number, length: number) {
    return this.machine.memory.peek(address, length);
  }

  stringAt(address: number) {
    let text = '';
    for (let byte; (byte = this.peek(address + text.length, 1)[0]);) text += String.fromCharCode(byte);
    return text;
  }

  /** RAM that holds a string, bytes, words or that many zero bytes. */
  allocate(content: number | string | Uint8Array | number[]) {
    if (typeof content === 'number') content = new Uint8Array(content);
    else if (typeof content === 'string') content = Buffer.from(`${content}\0`, 'latin1');
    else if (Array.isArray(content)) content = wordBytes(content);
    const address = this.free;
    this.free += (content.length + 23) & ~15;
    if (this.free > HEAP.end) throw new Error('The bench is out of memory. Call freeAll between cases.');
    this.poke(address, content);
    return address;
  }

  freeAll() {
    this.free = HEAP.start;
  }

  /** Sets up a CALL8 of an entry or an address, for `finish` to run. */
  begin(routine: string | number, ...args: Argument[]) {
    const words: number[] = [];
    for (const argument of args) {
      if (typeof argument !== 'bigint') words.push(typeof argument === 'number' ? argument : this.allocate(argument));
      else
        words.push(
          ...(words.length % 2 ? [0] : []),
          Number(argument & 0xffffffffn),
          Number((argument >> 32n) & 0xffffffffn),
        );
    }
    const { core, breakpoints } = this.machine.cpu;
    const { registers } = core;
    core.state.waitingForInterrupt = false;
    Object.assign(registers.sr, { [PS]: AFTER_CALL8, [WINDOWBASE]: 0, [WINDOWSTART]: 1 });
    this.poke(STACK_POINTER - 12, [STACK_POINTER + 256]);
    this.poke(STACK_POINTER, words.slice(6));
    registers.setA(1, STACK_POINTER);
    registers.setA(8, (2 << 30) | (RETURN_ADDRESS & 0x3fff_ffff));
    words.slice(0, 6).forEach((word, index) => registers.setA(10 + index, word));
    registers.pc = typeof routine === 'number' ? routine : this.addressOf(routine);
    breakpoints.passed();
    if (!breakpoints.has(RETURN_ADDRESS)) breakpoints.set([RETURN_ADDRESS]);
  }

  /** Runs until the routine returns. Gives the four result registers, unsigned. */
  finish(seconds = 2) {
    const { machine } = this;
    const { registers, state } = machine.cpu.core;
    if (machine.run(machine.now + fromSeconds(seconds)) !== 'breakpoint')
      throw new Error(
        `The routine has not returned; it is at 0x${registers.pc.toString(16)}.\n${this.output.slice(-300)}`,
      );
    // Parks the CPU, so that `advance` only passes time.
    registers.sr[PS] |= 15;
    state.waitingForInterrupt = true;
    return [10, 11, 12, 13].map((index) => registers.a(index) >>> 0);
  }

  callForWords(routine: string | number, ...args: Argument[]) {
    this.begin(routine, ...args);
    return this.finish();
  }

  /** The result, unsigned. */
  call(routine: string | number, ...args: Argument[]) {
    return this.callForWords(routine, ...args)[0];
  }

  /** A 64-bit result, unsigned. */
  callWide(routine: string | number, ...args: Argument[]) {
    const [low, high] = this.callForWords(routine, ...args);
    return (BigInt(high) << 32n) | BigInt(low);
  }
}
