import assert from 'node:assert/strict';
import { readFirmware } from '../../../emulator/firmware/firmware';
import { boot, requireFirmwareSet, Session } from '../../support/firmware-set';
import { exampleParts } from '../../support/projects';

const GPIO_STRAP = 0x3f404038;

const setLines = ({ machine }: Session, dtr: number, rts: number) =>
  machine.input({ kind: 'serial', bytes: [], lines: { dtr: dtr === 1, rts: rts === 1 } });
const send = ({ machine }: Session, bytes: Iterable<number>) =>
  machine.input({ kind: 'serial', bytes: [...bytes], fromTool: true });

describe('the serial cable', () => {
  function start() {
    const session = new Session({ firmware: readFirmware(exampleParts().elf) });
    session.waitFor('Type something.\r\n');
    session.output = '';
    return session;
  }
  const gpio0Strap = ({ machine }: Session) => (machine.bus.peripherals.peek(GPIO_STRAP) >> 3) & 1;

  it('holds the chip in reset for as long as RTS alone is asserted, with no watchdog running', () => {
    const session = start();
    let events = 0;
    setLines(session, 0, 1);
    session.machine.onReset(() => events++);
    session.machine.findings.onFinding(() => events++);
    const { instructions } = session.machine;
    session.run(60);
    assert.deepEqual([session.machine.instructions, events, session.output], [instructions, 0, '']);
    setLines(session, 0, 0);
    session.run(0.05);
    assert.match(session.output, /^Hello from/);
    assert.deepEqual([events, gpio0Strap(session)], [1, 1]);
  });

  it('does nothing when both lines are asserted, as when a terminal opens the port', () => {
    const session = start();
    setLines(session, 1, 1);
    session.run(0.6);
    assert.deepEqual([session.output, session.machine.board.net(0).level], ['Blink 1\r\n', 1]);
  });

  it("straps download mode on esptool's sequence, whether its steps are slow or take no time", () => {
    for (const pause of [0, 0.1]) {
      const session = start();
      for (const [dtr, rts] of [
        [0, 1],
        [1, 1],
        [1, 0],
        [0, 0],
      ]) {
        setLines(session, dtr, rts);
        if (dtr + rts > 0 && rts) session.run(pause);
      }
      assert.deepEqual([gpio0Strap(session), session.machine.straps.bootMode], [0, 'download']);
    }
  });

  it('lets go of the reset in the end when both lines stay asserted', () => {
    const session = start();
    setLines(session, 0, 1);
    setLines(session, 1, 1);
    session.run(0.6);
    assert.match(session.output, /^Hello from/);
  });

  it("carries a tool's bytes at the baud rate, and drops those on their way at a reset", () => {
    const session = start();
    send(session, Buffer.alloc(200, 'x'));
    // Ten bits each at 115200 baud.
    session.run(100.5 / 11520);
    assert.equal(session.machine.console.cable.backlog, 100);
    assert.match(session.output, /^x{90,100}$/);
    setLines(session, 0, 1);
    setLines(session, 0, 0);
    session.run(0.1);
    assert.match(session.output, /^x+Hello from the ESP32-S2! Type something.\r\n$/);
  });

  it('resets a chip that is in deep sleep', () => {
    const session = start();
    const { peripherals } = session.machine.bus;
    // RTC_CNTL: DG_WRAP_PD_EN in DIG_PWC, and then SLEEP_EN in STATE0.
    for (const address of [0x3f40808c, 0x3f408018])
      peripherals.write(address, 4, peripherals.peek(address) | (1 << 31));
    session.run(1);
    assert.equal(session.output, '');
    setLines(session, 0, 1);
    setLines(session, 0, 0);
    session.run(0.6);
    assert.match(session.output, /^Hello from.*\r\nBlink 1/);
  });

  it('is part of a snapshot', () => {
    const session = start();
    send(session, Buffer.from('abc'));
    const snapshot = session.machine.save();
    setLines(session, 0, 1);
    session.machine.restore(snapshot);
    session.run(0.01);
    assert.equal(session.output, 'abc');
  });

  describe("with Espressif's ROM", () => {
    requireFirmwareSet();

    it('gets an answer to SYNC in download mode, which the console does not show', () => {
      const session = boot('idf51-hello');
      const answer: number[] = [];
      setLines(session, 0, 1);
      setLines(session, 1, 0);
      session.waitFor('waiting for download\r\n');
      session.machine.console.cable.onOutput((byte) => answer.push(byte));
      const sync = [0xc0, 0, 8, 36, 0, 0, 0, 0, 0, 7, 7, 0x12, 0x20, ...Array(32).fill(0x55), 0xc0];
      // The first ones only teach it the baud rate.
      for (let tries = 0; tries < 5 && answer.length === 0; tries++) {
        send(session, sync);
        session.run(0.008);
      }
      assert.deepEqual(answer.slice(0, 5), [0xc0, 1, 8, 4, 0]);
      assert.match(session.output, /download\r\n$/);
    });
  });
});
