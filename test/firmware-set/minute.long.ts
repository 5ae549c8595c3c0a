import assert from 'node:assert/strict';
import { RESET_CAUSES } from '../../emulator/chip/resets';
import { boot, builds, requireFirmwareSet } from '../support/firmware-set';

const { SOFTWARE_CORE, SOFTWARE_CPU, DEEP_SLEEP } = RESET_CAUSES;
const ASKED_FOR: number[] = [SOFTWARE_CORE, SOFTWARE_CPU, DEEP_SLEEP].map(({ code }) => code);
const LONGEST_WAITING_LOOP = 30;
const PANIC =
  /ESP_ERROR_CHECK failed|Guru Meditation|abort\(\) was called|assert failed|PANIC|panicked|watchdog got triggered|stack overflow/;

/** It checks the result of talking to a display, and there is none. */
const OWN_FAULTS: Record<string, string> = { 'idf43-lcd-i2c': 'ESP_ERROR_CHECK failed' };

describe('a simulated minute with nothing attached', function () {
  requireFirmwareSet();
  this.timeout(20 * 60_000);

  for (const { name } of builds()) {
    it(`${name}: has no panic, hang or reset that it did not ask for`, () => {
      const session = boot(name);
      const { machine } = session;
      const resets: number[] = [];
      machine.onReset(({ code }) => resets.push(code));
      session.run(50);

      // Firmware that is alive prints, moves a pin, rests between interrupts, or is in another place each time.
      const printed = session.output.length;
      const signs = new Set<string>();
      for (const { facts } of machine.pins.pads.filter(Boolean))
        machine.board.net(facts.number).onChange(() => signs.add('pins'));
      const places = new Set<number>();
      for (let sample = 0; sample < 100; sample++) {
        session.run(0.1003);
        if (places.add(machine.cpu.core.registers.pc).size > LONGEST_WAITING_LOOP) signs.add('work');
        if (machine.cpu.core.state.waitingForInterrupt && machine.cpu.core.registers.interruptLevel === 0)
          signs.add('idle');
        if (machine.rtc.sleep.mode !== 'awake') signs.add('asleep');
      }
      if (session.output.length > printed) signs.add('console');

      assert.equal(PANIC.exec(session.output)?.[0], OWN_FAULTS[name]);
      assert.deepEqual(
        resets.filter((code) => !ASKED_FOR.includes(code)),
        [],
      );
      assert.notEqual(signs.size, 0);
    });
  }
});
