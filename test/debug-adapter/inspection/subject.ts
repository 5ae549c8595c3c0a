import { decodeBytes, Module } from '../../../debug-adapter/debuginfo/module';
import type { Program } from '../../../debug-adapter/debuginfo/program';
import type { Subject } from '../../../debug-adapter/inspection/datum';
import { Environment } from '../../../debug-adapter/inspection/environment';
import type { DescribedFrame } from '../../../debug-adapter/inspection/stop-view';
import { Value } from '../../../debug-adapter/inspection/value';
import type { Elf } from '../../../emulator/firmware/elf';
import type { Machine } from '../../../emulator/machine';
import { BenchChip } from '../../support/bench-chip';

/** A chip as one ELF describes it. */
export function subjectOf(machine: Machine, elf: Elf): Subject {
  const app = new Module('app', elf);
  const program = {
    app,
    modules: [app],
    moduleAt: (address: number) => (app.isCode(address) ? app : undefined),
    instructionAt: (address: number) => decodeBytes(machine.memory.peek(address, 3)),
  };
  return { machine, program: program as unknown as Program };
}

/** A chip that has a program in its RAM and has not started. */
export function loadSubject(elf: Elf) {
  const { machine } = new BenchChip();
  for (const { address, data } of elf.loadable) machine.memory.poke(address, data);
  return subjectOf(machine, elf);
}

export const globalsOf = (subject: Subject) =>
  new Environment(subject).allGlobals().map((item) => new Value(item, subject));

/** Reads all that a client would of a value and of the first rows below it. */
export function* expand(value: Value, depth: number): Generator<Value> {
  void [value.type, value.size, value.memoryAddress];
  yield value;
  if (depth > 0)
    for (const child of value.children?.({ count: value.length ? 2 : 40 }) ?? []) yield* expand(child, depth - 1);
}

/** A frame at any address, whose registers all point into RAM. */
export function frameAt({ program }: Subject, pc: number, depth = 0): DescribedFrame {
  const word = 0x3ffe0100;
  const { name = '', scope } = program.app!.framesAt(pc)[depth] ?? {};
  return { pc, address: pc, name, scope, isCaller: false, cfa: word, a: () => word, locationOf: () => undefined };
}
