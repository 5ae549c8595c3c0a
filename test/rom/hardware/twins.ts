import assert from 'node:assert/strict';
import { BLOCKS } from '../../../emulator/chip/blocks';
import { layoutOf } from '../../../emulator/chip/register-layout';
import type { MachineOptions } from '../../../emulator/machine';
import { canonicalAddress } from '../../../emulator/memory/peripheral-bus';
import { builtinRom } from '../../support/builtin-rom';
import { espressifRom } from '../../support/firmware-set';
import { RomBench, type Argument } from '../../support/rom-bench';
import { SeededRandom } from '../../support/seeded-random';

const REGISTERS = BLOCKS.flatMap(({ name, base, registers }) =>
  layoutOf(registers).map((placed) => ({
    path: `${name}.${placed.name}`,
    address: canonicalAddress(base + placed.offset),
    placed,
  })),
);
const PATHS = new Map(REGISTERS.map(({ address, path }) => [address, path]));
const ADDRESSES = new Map(
  BLOCKS.flatMap(({ name, base, registers }) =>
    layoutOf(registers).map((placed) => [`${name}.${placed.name}`, base + placed.offset]),
  ),
);

/** Buffers that calls are given, then the variables of the console, the flash and XTOS. */
const MEMORY = [
  [0x3ffc0000, 0x2000],
  [0x3ffffcfc, 56],
  [0x3ffffd38, 0x3c],
  [0x3fffe710, 12],
  [0x3fffeb78, 0x200],
  [0x3fffed80, 0x208],
];

/** What is left in these tells only how the work was cut up. */
const SCRATCH = /^(SPI1\.(W\d+|RD_STATUS)|XTS_AES\.(PLAIN|LINESIZE|PHYS)|UART\d\.(FIFO|INT_RAW))/;

const hex = (word: number) => (word >>> 0).toString(16);

/** Two chips, one with each ROM. After every call, their results, registers, memory and output must be the same. */
export class Twins {
  readonly benches: RomBench[];
  /** Registers that may differ. */
  ignored?: RegExp;
  private readonly written = new Set<number>();

  constructor(options: Partial<MachineOptions> = {}) {
    this.benches = [builtinRom(), espressifRom()].map((rom) => new RomBench(rom, { engine: 'jit', ...options }));
    for (const { machine } of this.benches) {
      machine.bus.peripherals.observer = {
        writing: (address) => this.written.add(address),
        watchedReads: new Set(),
        read() {},
      };
    }
  }

  both<T>(action: (bench: RomBench) => T) {
    return this.benches.map(action)[0];
  }

  allocate(content: number | string | Uint8Array | number[]) {
    return this.both((bench) => bench.allocate(content));
  }

  set(path: string, value: number) {
    this.both((bench) => bench.write(ADDRESSES.get(path)!, value));
  }

  /** Gives settings random values, to show which bits a routine leaves alone. */
  scramble(paths: RegExp, seed: number) {
    const random = new SeededRandom(seed);
    for (const { path, placed } of REGISTERS.filter(({ path }) => paths.test(path)))
      this.set(path, random.word() & placed.masks['read-write']);
  }

  /** For a routine with no result. */
  run(name: string, ...args: (Argument | number[])[]) {
    this.compare(name, args, false);
  }

  call(name: string, ...args: (Argument | number[])[]) {
    return this.compare(name, args, true);
  }

  private compare(name: string, args: (Argument | number[])[], hasResult: boolean) {
    const words = args.map((each) => (Array.isArray(each) ? this.allocate(each) : each));
    const results = this.benches.map((bench) => (bench.begin(name, ...words), bench.finish(3)[0]));
    const [ours, theirs] = this.benches.map((bench, index) => ({
      result: hasResult && hex(results[index]),
      ...this.stateOf(bench),
    }));
    this.written.clear();
    const differences = Object.keys({ ...ours, ...theirs })
      .map((key) => [key, ...[ours, theirs].map((state) => (state as Record<string, unknown>)[key] ?? '0')])
      .filter(([, a, b]) => a !== b)
      .map(([key, a, b]) => `${key} is ${a}, not ${b}`);
    assert.deepEqual(differences, [], `after ${name}(${words.join(', ')})`);
    return results[0];
  }

  private stateOf({ machine }: RomBench) {
    const state: Record<string, string> = {};
    for (const address of this.written) {
      const path = PATHS.get(address) ?? hex(address);
      // A register that sets or clears bits shows in the one that it acts on.
      const shown = ADDRESSES.get(path.replace(/_W1T[SC]$/, ''));
      if (!SCRATCH.test(path) && !this.ignored?.test(path))
        state[path.replace(/_W1T[SC]$/, '')] = hex(machine.bus.peripherals.peek(shown ?? address));
    }
    for (const [start, size] of MEMORY) {
      const offset = machine.bus.locate(start, 'read');
      new Uint32Array(machine.bus.memory.buffer, offset, size / 4).forEach(
        (word, index) => word && (state[hex(start + index * 4)] = hex(word)),
      );
    }
    return state;
  }

  assertSameFlash() {
    const [ours, theirs] = this.benches.map(({ machine }) => Buffer.from(machine.flash.contents));
    assert.ok(ours.equals(theirs), 'The flash chips differ.');
  }

  assertSameOutput() {
    const [ours, theirs] = this.benches.map((bench) => (bench.advance(20_000), bench.output));
    assert.equal(ours, theirs);
  }
}

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);
