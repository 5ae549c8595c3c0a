import assert from 'node:assert/strict';
import { toSeconds } from '../../../../emulator/core/time';
import { boot, requireFirmwareSet, type Session } from '../../../support/firmware-set';

const pinFindings = ({ machine }: Session) => machine.findings.all.filter(({ id }) => /^(pad|net)-/.test(id));

describe('pins under real firmware', function () {
  this.timeout(60_000);
  requireFirmwareSet();

  it('idf60-relay raises GPIO5 after 5 s, for 3 s', () => {
    const session = boot('idf60-relay');
    const { machine } = session;
    session.waitFor('Calling app_main()');
    const times = [toSeconds(machine.now)];
    machine.board.net(5).wire.onChange(() => times.push(toSeconds(machine.now)));
    session.run(10);
    assert.equal(times.length, 3);
    // The first delay starts within a tick of 10 ms, and while the UART is still sending.
    assert.ok(Math.abs(times[1] - times[0] - 5) < 0.03, `${times}`);
    assert.ok(Math.abs(times[2] - times[1] - 3) < 0.001, `${times}`);
    assert.deepEqual(pinFindings(session), []);
  });

  it('idf51-gpio-interrupt answers edges on GPIO2 and GPIO3', () => {
    const session = boot('idf51-gpio-interrupt');
    const { machine } = session;
    const answer = (pin: number, level: 0 | 'float') => {
      session.run(0.3);
      session.output = '';
      machine.input({ kind: 'pin', pin, level });
      session.run(0.1);
      return [/GPIO\[\d+\] intr/.exec(session.output)?.[0], machine.board.net(21).level, machine.board.net(33).level];
    };
    session.run(3);
    assert.deepEqual(answer(2, 0), ['GPIO[2] intr', 1, 0]);
    assert.deepEqual(answer(2, 'float'), ['GPIO[2] intr', 0, 0]);
    assert.deepEqual(answer(3, 0), ['GPIO[3] intr', 0, 1]);
    assert.deepEqual(answer(3, 'float'), [undefined, 0, 1]);
    assert.deepEqual(pinFindings(session), []);
  });

  it('the ROM waits for a download when GPIO0 is low', () => {
    const session = boot('idf60-relay', { parts: [{ type: 'resistor', pin: 0, pull: 'down' }] });
    session.waitFor('waiting for download', 1);
    assert.match(session.output, /boot:0x0 \(DOWNLOAD/);
  });
});
