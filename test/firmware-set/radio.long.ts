import assert from 'node:assert/strict';
import { toSeconds } from '../../emulator/core/time';
import { builtinRom } from '../support/builtin-rom';
import { boot, espressifRom, requireFirmwareSet, type Session } from '../support/firmware-set';
import { evaluate } from '../support/prompt';

const findingsOf = ({ machine }: Session) => machine.findings.all.map(({ id }) => id);
/** Where the Wi-Fi library starts its first transmit queue. */
const QUEUE = 0x3f433d00;

for (const [romName, rom] of [
  ["Espressif's ROM", espressifRom],
  ['the built-in ROM', builtinRom],
] as const) {
  describe(`Wi-Fi firmware, on ${romName}`, () => {
    requireFirmwareSet();

    it('starts an access point, and beacons and blinks for a minute', () => {
      const session = boot('idf55-softap', { rom: rom() });
      const { machine } = session;
      session.waitFor('WiFi Access Point initialied', 2);
      session.run(1);
      assert.doesNotMatch(session.output, /fail!|timeout|pll_cap|E \(/);

      const printed = session.output;
      let beacons = 0;
      machine.bus.peripherals.observer = {
        writing: (address, word) => (beacons += Number(address === QUEUE && word >>> 30 === 3)),
        watchedReads: new Set(),
        read() {},
      };
      for (let part = 0; part < 6; part++) {
        const levels = Array.from({ length: 100 }, () => (session.run(0.1), machine.board.net(21).level));
        assert.ok(levels.filter((level, index) => index > 0 && level !== levels[index - 1]).length >= 9);
      }
      // The default interval is 100 units of 1024 microseconds.
      assert.ok(Math.abs(beacons - 60 / 0.1024) <= 1, `${beacons} beacons`);
      assert.equal(session.output, printed);
      assert.deepEqual(findingsOf(session), ['no-network']);
    });

    it('scans, sleeps for a minute, wakes and scans again', () => {
      const session = boot('idf42-wifi-scan-sleep', { rom: rom() });
      session.waitFor('Total APs scanned = 0', 7);
      session.waitFor('Entering deep sleep', 1);
      const asleep = session.machine.now;
      session.waitFor('rst:0x5 (DSLEEP)', 61);
      assert.ok(Math.abs(toSeconds(session.machine.now - asleep) - 60) < 0.2);
      session.waitFor('Total APs scanned = 0', 7);
      assert.deepEqual(findingsOf(session), ['no-network']);
    });

    it('finds no network from MicroPython, and then serves as an access point', () => {
      const session = boot('micropython-1.18', { rom: rom() });
      const say = (line: string) => evaluate(session, line);
      session.waitFor('>>> ', 5);
      say('import network, time');
      assert.deepEqual(findingsOf(session), []);
      assert.equal(say('w = network.WLAN(network.STA_IF); w.active(True)'), 'True');
      // This is how MicroPython up to 1.19.1 reports an empty scan, on a board too.
      assert.match(say('w.scan()'), /RuntimeError: Wifi Unknown Error 0x0102$/);
      // It goes on trying.
      say('w.connect("nowhere", "password"); time.sleep(5)');
      assert.equal(say('w.isconnected(), w.status() == network.STAT_CONNECTING'), '(False, True)');
      assert.equal(say('w.disconnect(); w.active(False)'), 'False');
      assert.equal(say('a = network.WLAN(network.AP_IF); a.active(True)'), 'True');
      assert.equal(say('time.sleep(1); a.ifconfig()[0], a.status("stations")'), "('192.168.4.1', [])");
      assert.deepEqual(findingsOf(session), ['no-network']);
    });

    it('finds no network from CircuitPython', () => {
      const session = boot('circuitpython-7.2', { rom: rom() });
      const say = (line: string) => evaluate(session, line);
      session.waitFor('Press any key to enter the REPL', 15);
      session.type('\r');
      session.waitFor('>>> ', 5);
      say('from wifi import radio');
      assert.equal(say('list(radio.start_scanning_networks()); radio.stop_scanning_networks()'), '[]');
      assert.match(say('radio.connect("nowhere", "password")'), /ConnectionError: No network with that ssid$/);
      assert.equal(findingsOf(session).filter((id) => id === 'no-network').length, 1);
    });
  });
}

describe('the calibration that firmware saves to flash', () => {
  requireFirmwareSet();

  it('is the same on both ROMs', () => {
    const [ours, theirs] = [builtinRom(), espressifRom()].map((rom) => {
      const session = boot('idf55-softap', { rom });
      session.waitFor('Saving new calibration data', 2);
      session.waitFor('Access Point Started', 1);
      return Buffer.from(session.machine.flash.contents);
    });
    assert.ok(ours.equals(theirs));
  });
});
