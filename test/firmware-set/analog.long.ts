import assert from 'node:assert/strict';
import { TICKS_PER_SECOND } from '../../emulator/core/time';
import { boot, requireFirmwareSet } from '../support/firmware-set';

describe("ESP-IDF's analog drivers", () => {
  requireFirmwareSet();

  it('follow a voltage', () => {
    const session = boot('idf51-adc');
    // The driver's calibration takes 6328 for 2 V.
    for (const [volts, raw] of [
      [2, 6328],
      [0.5, 1582],
      [3.3, 8191],
    ]) {
      session.machine.input({ kind: 'voltage', pin: 1, volts });
      session.waitFor(`Raw data: ${raw}\r`, 2);
    }
    assert.deepEqual(session.machine.findings.all, []);
  });

  it('follow a temperature, changing range when they must', () => {
    const session = boot('idf53-temp-sensor');
    for (const celsius of [25, 30, 47, -5, 85]) {
      session.machine.input({ kind: 'temperature', celsius });
      session.waitFor(`Temperature value ${celsius}.00`, 2);
    }
  });

  it('make a cosine at the step below 1 kHz', () => {
    const session = boot('idf53-dac-cosine');
    session.waitFor('Exemplo DAC cosine iniciado', 2);
    const net = session.machine.board.net(17);
    const step = 8.5e6 / 65536;
    assert.equal(Math.round(TICKS_PER_SECOND / net.wire.waveform.period), Math.round(Math.floor(1000 / step) * step));
    const volts = Array.from({ length: 110 }, () => (session.run(10e-6), net.volts!));
    assert.ok(Math.min(...volts) < 0.05 && Math.max(...volts) > 3.25);
  });
});
