import assert from 'node:assert/strict';
import type { Context } from '../../../debug-adapter/context';
import { loadTarget } from '../../../debug-adapter/host/target';
import { CLOCKS, GPIO, INTERRUPTS, STATUS, WAVEFORMS } from '../../../debug-adapter/protocol-views';
import { VIEWS } from '../../../debug-adapter/requests/views';
import { fromMilliseconds, fromSeconds } from '../../../emulator/core/time';
import type { Input } from '../../../emulator/inputs';
import { Machine } from '../../../emulator/machine';
import { EXAMPLE, EXAMPLE_ELF } from '../../examples/example';
import { fingerprint } from '../../support/fingerprint';
import { boot, hasFirmwareSet } from '../../support/firmware-set';

const LOOKS = [
  ['interrupts', INTERRUPTS, { source: 'GPIO_INTERRUPT_PRO' }],
  ['gpio', GPIO, { pad: 4 }],
  ['clocks', CLOCKS, {}],
  ['waveforms', WAVEFORMS, { span: fromSeconds(1), columns: 100 }],
] as const;

const example = () => new Machine(loadTarget({ firmware: EXAMPLE_ELF, config: EXAMPLE }).options);

function ask(machine: Machine, command: string, args: object) {
  const context = {
    debuggee: { machine, attributes: {}, target: { pinLabels: {} }, input: (input: Input) => machine.input(input) },
    workspace: EXAMPLE,
  } as Context;
  return VIEWS.find((handler) => handler.command === `esp32s2/${command}`)!.serve(args, context) as {
    status: unknown;
    view: unknown;
  };
}

function runWatched(machine: Machine, seconds: number) {
  while (machine.now < fromSeconds(seconds)) {
    for (const [command, { view }, query] of LOOKS) {
      const answer = ask(machine, command, query);
      STATUS.parse(answer.status);
      view.parse(answer.view);
    }
    machine.run(Math.min(fromSeconds(seconds), machine.now + fromMilliseconds(47)));
  }
}

describe('the requests of the views', () => {
  const machines = {
    'the example': example,
    ...Object.fromEntries((hasFirmwareSet ? ['idf51-ledc-fade'] : []).map((name) => [name, () => boot(name).machine])),
  };
  for (const [name, powerOn] of Object.entries(machines)) {
    it(`leave the run of ${name} bit for bit as it was`, () => {
      const [watched, alone] = [powerOn(), powerOn()];
      runWatched(watched, 1.2);
      alone.run(fromSeconds(1.2));
      assert.deepEqual(fingerprint(watched), fingerprint(alone));
    });
  }

  it('log a press as an input, and count its interrupt', () => {
    const machine = example();
    runWatched(machine, 0.1);
    ask(machine, 'boardInput', { kind: 'button', id: 'button', pressed: true });
    runWatched(machine, 1.1);
    assert.deepEqual(
      machine.inputLog.map(({ input }) => input.kind),
      ['button'],
    );
    const { sources } = INTERRUPTS.view.parse(ask(machine, 'interrupts', {}).view);
    assert.deepEqual(
      sources.filter(({ isUsed }) => isUsed).map(({ name, line, taken }) => [name, line, taken]),
      [
        ['TG_T0_LEVEL_INT', 1, 2],
        ['GPIO_INTERRUPT_PRO', 2, 1],
        ['UART_INTR', 3, 0],
      ],
    );
  });

  it('refuse bad arguments with one line', () => {
    const machine = example();
    assert.throws(() => ask(machine, 'gpio', { pad: 22 }), /"pad" is wrong: expected a GPIO number/);
    assert.throws(() => ask(machine, 'waveforms', { span: 1, columns: 1e9 }), /"columns" is wrong/);
    assert.throws(
      () => ask(machine, 'waveforms', { span: 1, columns: 1, channels: ['GPIO22'] }),
      /no channel "GPIO22"/,
    );
    assert.throws(() => ask(machine, 'boardInput', { kind: 'button', id: 'led', pressed: true }), /no such part/);
  });
});
