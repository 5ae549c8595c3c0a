import assert from 'node:assert/strict';
import { boot, requireFirmwareSet } from '../../../support/firmware-set';

describe('firmware that uses USB', () => {
  requireFirmwareSet();

  it("prints from the start of app_main through the ROM's driver", () => {
    const session = boot('idf51-hello-cdc');
    for (const text of ['Calling app_main()', 'Resultado: 7', 'Hello world!', 'Hello world!']) session.waitFor(text, 2);
  });

  it('goes on printing after a reset', () => {
    const session = boot('idf51-hello-cdc');
    session.waitFor('Hello world!', 2);
    session.machine.bus.writeDevice(0x3f408000, 4, 1 << 31);
    session.waitFor('Resultado: 7', 2);
  });

  it('reads back what it wrote to LittleFS', () => {
    const session = boot('idf44-littlefs');
    session.waitFor('String written to file: Hello world', 2);
    session.waitFor('Read string from file: Hello world', 2);
  });

  it('starts a HID device with PSRAM in its heap', () => {
    const session = boot('idf52-usb-programmer');
    session.waitFor(' bytes', 3);
    assert.ok(Number(/Minimum free heap size: (\d+)/.exec(session.output)?.[1]) > 2 * 1024 * 1024);
    session.run(0.05);
    assert.equal(session.machine.memory.peekWord(0x60080800)! & 0x7f0, 1 << 4, 'The host has given it an address.');
  });

  it('scans for sensors under Arduino', () => {
    const session = boot('arduino2-ds18b20');
    session.waitFor('Starting scan for DS18B20 sensors...', 5);
    session.waitFor('Number of sensors found: 0', 5);
  });

  it('evaluates MicroPython, before and after machine.reset()', () => {
    const session = boot('micropython-1.18');
    session.type('print(6 * 7)\r');
    session.waitFor('MicroPython v1.18', 5);
    session.waitFor('\n42\r\n', 2);
    session.type(`print(len("${'x'.repeat(700)}"))\r`);
    session.waitFor('\n700\r\n', 2);
    session.type('import machine; print(list(machine.unique_id()))\r');
    session.waitFor('[124, 223, 161, 0, 0, 1]', 2);
    session.type('machine.reset()\r');
    session.waitFor('Type "help()"', 5);
    session.type('2 ** 70\r');
    session.waitFor('1180591620717411303424', 2);
  });

  it('evaluates CircuitPython', () => {
    const session = boot('circuitpython-7.2');
    session.waitFor('Press any key to enter the REPL', 15);
    session.type('\r');
    session.waitFor('Adafruit CircuitPython 7.2.0', 5);
    session.waitFor('>>> ', 2);
    session.type('print(sum(range(101)))\r');
    session.waitFor('\n5050\r\n', 2);
  });
});
