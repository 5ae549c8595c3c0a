import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Program } from '../../../debug-adapter/debuginfo/program';
import { Unwinder } from '../../../debug-adapter/execution/unwinder';
import { loadTarget, type TargetRequest } from '../../../debug-adapter/host/target';
import { StopView } from '../../../debug-adapter/inspection/stop-view';
import { Threads } from '../../../debug-adapter/rtos/threads';
import { fromSeconds } from '../../../emulator/core/time';
import { wordBytes } from '../../../emulator/firmware/bytes';
import { Machine } from '../../../emulator/machine';
import { buildFile, ROM_PATH } from '../../support/firmware-set';
import { FIRMWARE_FOLDER, link } from '../../support/programs';

export const STACKS_C = join(FIRMWARE_FOLDER, 'stacks', 'main.c');
const SCENES = ['interrupts', 'call0', 'hang', 'null store', 'null call', 'tasks'] as const;

const SOURCES = ['stacks/handlers.S', 'stacks/main.c', 'stacks/tasks.c', 'common/runtime.c'];
export const buildStacks = (...flags: string[]) => link(SOURCES, 'ram', ['-O0', '-g', ...flags]);

let built: string | undefined;
export const stacksProgram = () => (built ??= buildStacks());

/** A chip with the debugger's readers on it, in this process. */
export class Inspected {
  readonly machine;
  readonly program;
  readonly unwinder;
  readonly threads;

  constructor(request: TargetRequest) {
    const target = loadTarget(request);
    this.machine = new Machine(target.options);
    this.program = new Program(target, this.machine.memory);
    this.unwinder = new Unwinder(this.machine, this.program);
    this.threads = new Threads(this.machine, this.program);
  }

  static scene(scene: (typeof SCENES)[number], firmware = stacksProgram()) {
    const chip = new Inspected({ firmware });
    chip.write(chip.address('scene'), SCENES.indexOf(scene));
    return chip;
  }

  static build(name: string) {
    const bootloader = buildFile(name, 'bootloader-symbols.elf');
    const files = { firmware: buildFile(name), elf: buildFile(name, 'program.elf'), rom: ROM_PATH };
    return new Inspected({ ...files, bootloader: existsSync(bootloader) ? bootloader : undefined });
  }

  get registers() {
    return this.machine.cpu.core.registers;
  }

  address(symbol: string, module = this.program.app) {
    return module!.elf.symbol(symbol)!.address;
  }

  write(address: number, ...words: number[]) {
    this.machine.memory.poke(address, wordBytes(words));
  }

  run(seconds: number) {
    return this.machine.run(this.machine.now + fromSeconds(seconds));
  }

  runTo(symbol: string, module = this.program.app) {
    const { breakpoints } = this.machine.cpu;
    breakpoints.set([this.address(symbol, module)]);
    if (this.run(3) !== 'breakpoint') throw new Error(`${symbol} was not reached.`);
    breakpoints.set([]);
    return this;
  }

  step() {
    this.machine.cpu.step(this.machine.now + fromSeconds(3));
  }

  frames(threadId = 1, hiddenInlines = 0) {
    return new StopView(this, { reason: 'pause', hiddenInlines }).framesOf(threadId);
  }

  stack(threadId?: number) {
    return this.frames(threadId)
      .map(({ name }) => name)
      .join(' ');
  }
}
