import assert from 'node:assert/strict';
import { Unwinder } from '../../debug-adapter/execution/unwinder';
import { unlessUnavailable } from '../../debug-adapter/inspection/datum';
import { Locator } from '../../debug-adapter/inspection/locator';
import { describeInnermost } from '../../debug-adapter/inspection/stop-view';
import { fromSeconds } from '../../emulator/core/time';
import { boot, buildFile, requireFirmwareSet } from '../support/firmware-set';
import { readElf } from '../support/programs';
import { subjectOf } from '../debug-adapter/inspection/subject';

const PS = 230;
const ARGUMENT_REGISTERS = [2, 3, 4, 5, 6, 7];

describe('entry values', () => {
  requireFirmwareSet();

  it('are what the registers really held at each ENTRY of real firmware', () => {
    const session = boot('idf60-relay');
    session.waitFor('flash io');
    const { machine } = session;
    const subject = subjectOf(machine, readElf(buildFile('idf60-relay', 'program.elf')));
    const { program } = subject;
    const unwinder = new Unwinder(machine, program);
    const { registers } = machine.cpu.core;
    const passed = new Map<string, bigint[]>();
    let recovered = 0;
    for (let steps = 0; steps < 1_000_000 && recovered < 1000; steps++) {
      machine.step(machine.now + fromSeconds(1));
      if (!program.moduleAt(registers.pc)) continue;
      const frame = describeInnermost({ program, unwinder });
      const call = `${program.app!.functions.at(frame.pc)?.address} ${frame.cfa}`;
      const turn = 4 * ((registers.sr[PS] >> 16) & 3);
      if (program.instructionAt(frame.pc).instruction.name === 'entry')
        passed.set(
          call,
          ARGUMENT_REGISTERS.map((number) => BigInt(registers.a(number + turn) >>> 0)),
        );
      else if (steps % 5 === 0)
        passed.get(call)?.forEach((expected, index) => {
          const locator = new Locator(subject, frame, frame.scope);
          const actual = unlessUnavailable(
            () => locator.entryValue(ARGUMENT_REGISTERS[index]),
            () => undefined,
          );
          if (actual !== undefined) assert.equal(actual, expected, `${frame.name}, ${++recovered}`);
        });
    }
    assert.ok(recovered >= 1000);
  });
});
