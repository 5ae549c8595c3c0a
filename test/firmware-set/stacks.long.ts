import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { Listing } from '../../debug-adapter/disassembly/listing';
import { Inspected } from '../debug-adapter/unwinding/inspected';
import { checkEveryStep } from '../debug-adapter/unwinding/shadow-stack';
import { buildFile, builds, requireFirmwareSet } from '../support/firmware-set';

const INTSET = 226;
const INTENABLE = 228;
const SOFTWARE_INTERRUPTS = { interrupt: 7, 'interrupt, level 3': 29 };
const withElf = builds()
  .map(({ name }) => name)
  .filter((name) => existsSync(buildFile(name, 'program.elf')));

describe('call stacks of every build that has an ELF', () => {
  requireFirmwareSet();

  for (const name of withElf) {
    it(`${name}: tasks, interrupts and disassembly`, () => {
      const chip = Inspected.build(name);
      const { machine, program, threads, registers } = chip;
      const isRust = name.startsWith('rust');
      chip.runTo(isRust ? 'main' : 'app_main').run(0.05);

      if (!isRust) {
        const count = machine.memory.peekWord(chip.address('uxCurrentNumberOfTasks'));
        assert.equal(threads.list().length, count);
        for (const { id } of threads.list()) assert.doesNotMatch(chip.stack(id), /^$|\b0x/);
      }

      // What runs must be listed as an instruction.
      const ran = new Set<number>();
      const snapshot = machine.save();
      for (const [label, interrupt] of Object.entries(SOFTWARE_INTERRUPTS)) {
        machine.restore(snapshot);
        while (registers.interruptLevel > 0) chip.step();
        const task = threads.currentId;
        machine.input({ kind: 'special-register', number: INTENABLE, value: 1 << interrupt });
        machine.input({ kind: 'special-register', number: INTSET, value: 1 << interrupt });
        let steps = 0;
        const isDone = () => {
          ran.add(registers.pc);
          return steps++ > 0 && (steps > 1500 || registers.interruptLevel === 0 || threads.currentId !== task);
        };
        assert.ok(checkEveryStep(chip, isDone, { call0: false }).includes(label), label);
      }
      for (const pc of ran) {
        const start = program.moduleAt(pc)!.functions.at(pc)!.address;
        const rows = new Listing(machine, program, start).rows(0, (pc - start) / 2 + 1);
        assert.ok(rows.find((row) => row?.address === pc)?.decoded, pc.toString(16));
      }
    });
  }
});
