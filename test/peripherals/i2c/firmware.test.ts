import assert from 'node:assert/strict';
import { I2cDevice } from '../../../emulator/board/parts/i2c-device';
import { boot, requireFirmwareSet } from '../../support/firmware-set';

/** The characters that an HD44780 gets through a PCF8574: RS on bit 0, E on bit 2 and a nibble on bits 7 to 4. */
function lcdText(port: number[]) {
  const latched = port.filter((byte, index) => byte & 1 && !(byte & 4) && port[index - 1] & 4);
  return latched
    .flatMap((byte, index) => (index % 2 ? String.fromCharCode((latched[index - 1] & 0xf0) | (byte >> 4)) : []))
    .join('');
}

describe("I2C under ESP-IDF 4.3's driver", () => {
  requireFirmwareSet();

  it('writes text to an LCD', () => {
    const session = boot('idf43-lcd-i2c', {
      parts: [{ type: 'i2c-device', id: 'lcd', sda: 4, scl: 5, address: 0x27 }],
    });
    const port: number[] = [];
    session.machine.board.part(I2cDevice, 'lcd').onWrite((byte) => port.push(byte));
    session.waitFor('scroll display left', 10);
    assert.ok(lcdText(port).endsWith('ABCDEFabcdefghijklmnopqrstuvwxyz0123456789.,-+ABCDEFGHIJKLMNOPQRSTUVWXYZ'));
    assert.deepEqual(
      session.machine.findings.all.filter(({ id }) => id !== 'not-modelled'),
      [],
    );
  });

  it('gets a NACK from a device at another address', () => {
    const session = boot('idf43-lcd-i2c', { parts: [{ type: 'i2c-device', sda: 4, scl: 5, address: 0x3f }] });
    assert.doesNotThrow(() => session.waitFor('I2C no slave ACK', 3));
  });
});

describe("I2C under MicroPython's use of ESP-IDF's driver", () => {
  requireFirmwareSet();

  it('scans the bus, and reads 100 bytes back from an EEPROM', () => {
    const session = boot('micropython-1.18', {
      parts: [
        { type: 'i2c-eeprom', sda: 4, scl: 5, bytes: 65536 },
        { type: 'i2c-device', sda: 4, scl: 5, address: 0x27 },
      ],
    });
    session.type(
      'import machine,time;i=machine.I2C(0,sda=machine.Pin(4),scl=machine.Pin(5));d=bytes(range(100));s=i.scan()\r' +
        'i.writeto_mem(80,0,d,addrsize=16);time.sleep_ms(20);i.writeto(80,bytes(2))\r' +
        "print(s,i.readfrom(80,100)==d,'end'.upper())\r",
    );
    session.waitFor('END', 20);
    assert.match(session.output, /\[39, 80\] True/);
  });
});
