import assert from 'node:assert/strict';
import { fromSeconds } from '../../../emulator/core/time';
import { Elf } from '../../../emulator/firmware/elf';
import { boot, buildFile, readBytes, requireFirmwareSet, type Session } from '../../support/firmware-set';
import { range } from '../../support/serial-bench';

/** Waits for the firmware's next call of `host`, and makes that a call of `name` instead. Gives its result. */
function divertCall({ machine }: Session, elf: Elf, host: string, name: string, args: number[]) {
  const { core } = machine.cpu;
  const runTo = (address: number) => {
    machine.cpu.breakpoints.set([address]);
    machine.run(machine.now + fromSeconds(2));
    assert.equal(core.registers.pc, address);
  };
  runTo(elf.symbol(host)!.address);
  const returnAddress = 0x4000_0000 + (core.registers.a(8) & 0x3fff_ffff);
  core.registers.pc = elf.symbol(name)!.address;
  args.forEach((value, index) => core.registers.setA(10 + index, value));
  runTo(returnAddress);
  return core.registers.a(10);
}

describe('the UARTs under real firmware', () => {
  requireFirmwareSet();

  it("lets the ROM's loader measure the baud rate and answer esptool's SYNC", () => {
    const session = boot('idf51-hello', {
      parts: [{ type: 'resistor', pin: 0, pull: 'down', ohms: 100 }],
      efuses: { DIS_USB_DOWNLOAD_MODE: 1 },
    });
    const sync = [0xc0, 0, 8, 36, 0, 0, 0, 0, 0, 7, 7, 0x12, 0x20, ...Array(32).fill(0x55), 0xc0];
    session.waitFor('waiting for download', 0.1);
    // The first packets go to measuring the rate, so esptool also tries several times.
    for (let attempt = 0; attempt < 4; attempt++) {
      session.run(0.006);
      session.machine.input({ kind: 'serial', bytes: sync });
    }
    assert.doesNotThrow(() => session.waitFor('\xc0\x01\x08\x04\x00\x07\x07\x12\x20', 0.02));
  });

  it("gives ESP-IDF's polling console what was typed at power-on", () => {
    const session = boot('idf43-lcd-i2c', { parts: [{ type: 'i2c-device', sda: 4, scl: 5, address: 0x27 }] });
    const elf = new Elf(readBytes(buildFile('idf43-lcd-i2c', 'program.elf')));
    session.type('hi!');
    const read = range(4).map(() => divertCall(session, elf, 'i2c_lcd1602_move_cursor', 'uart_rx_char', [0]));
    assert.deepEqual(read, [...Buffer.from('hi!'), -1]);
  });

  it("carries 600 bytes through ESP-IDF's interrupt driver and a wire, under MicroPython", () => {
    const session = boot('micropython-1.18', { parts: [{ type: 'wire', pins: [4, 5] }] });
    session.type(
      'import machine;u=machine.UART(1,230400,tx=4,rx=5,rxbuf=1024,timeout=100,timeout_char=10);d=bytes(range(200))*3\r' +
        "u.write(d);print('same',u.read(600)==d,'end'.upper())\r",
    );
    session.waitFor('END', 20);
    assert.match(session.output, /same True/);
  });
});
