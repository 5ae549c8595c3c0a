import assert from 'node:assert/strict';
import type { PartSettings } from '../../../../emulator/config/parts';
import { PinBench } from '../../../support/pin-bench';

const BUS = { sda: 8, scl: 9 };

/** An I2C master in software, after the bus specification. */
class Master extends PinBench {
  constructor(parts: PartSettings[]) {
    super(parts);
    this.makeOpenDrain(BUS.sda);
    this.makeOpenDrain(BUS.scl);
  }

  private lines(...steps: [scl: number, sda: number][]) {
    for (const [scl, sda] of steps) {
      this.setLevel(BUS.scl, scl);
      this.setLevel(BUS.sda, sda);
      this.advance(2.5);
    }
  }

  private clock(bit: number) {
    this.lines([0, bit], [1, bit]);
    return this.readPad(BUS.sda);
  }

  private exchange(byte: number, lastBit: number) {
    const seen = [7, 6, 5, 4, 3, 2, 1, 0].reduce((bits, bit) => (bits << 1) | this.clock((byte >> bit) & 1), 0);
    return { seen, acknowledged: this.clock(lastBit) === 0 };
  }

  /** START and bytes. True if all were acknowledged. */
  send(...bytes: number[]) {
    this.lines([0, 1], [1, 1], [1, 0]);
    return bytes.every((byte) => this.exchange(byte, 1).acknowledged);
  }

  stop() {
    this.lines([0, 0], [1, 0], [1, 1]);
  }

  fetch(address: number, pointer: number[], length: number) {
    assert.ok(this.send(address << 1, ...pointer) && this.send((address << 1) | 1));
    const bytes = Array.from({ length }, (_, index) => this.exchange(0xff, +(index === length - 1)).seen);
    this.stop();
    return bytes;
  }

  store(address: number, ...bytes: number[]) {
    const acknowledged = this.send(address << 1, ...bytes);
    this.stop();
    return acknowledged;
  }
}

describe('I2C parts', () => {
  it('register devices share a bus, each answering its own address', () => {
    const bus = new Master([
      { type: 'i2c-device', ...BUS, address: 0x68, registers: { '0x75': 0x68, 255: 7 } },
      { type: 'i2c-device', ...BUS, address: 0x27 },
    ]);
    assert.deepEqual([bus.store(0x27, 0x75, 0xa5, 0x5a), bus.store(0x28)], [true, false]);
    assert.deepEqual(bus.fetch(0x68, [0x75], 2), [0x68, 0]);
    assert.deepEqual(bus.fetch(0x27, [0x75], 2), [0xa5, 0x5a]);
    assert.deepEqual(bus.fetch(0x68, [0xff], 2), [7, 0]);
    assert.deepEqual([bus.probe(BUS.sda), bus.findings], [1, []]);
  });

  it('a bus without pull-ups never rises', () => {
    const bus = new Master([{ type: 'i2c-device', ...BUS, address: 0x27, pullUps: false }]);
    bus.stop();
    assert.deepEqual([bus.probe(BUS.sda), bus.readPad(BUS.sda)], ['z', 0]);
  });

  it('an EEPROM wraps a write in its page, and is deaf for 5 ms', () => {
    const bus = new Master([{ type: 'i2c-eeprom', ...BUS }]);
    assert.ok(bus.store(0x50, 6, 1, 2, 3));
    bus.advance(4800);
    assert.equal(bus.store(0x50), false);
    bus.advance(200);
    assert.deepEqual(bus.fetch(0x50, [0], 9), [3, 255, 255, 255, 255, 255, 1, 2, 255]);
  });

  it('an EEPROM drops a write that has no STOP', () => {
    const bus = new Master([{ type: 'i2c-eeprom', ...BUS }]);
    bus.send(0xa0, 0, 1);
    assert.deepEqual(bus.fetch(0x50, [0], 1), [255]);
  });

  it('a 24C16 takes its high bits from the bus address, and a 24C256 from a second byte', () => {
    const small = new Master([{ type: 'i2c-eeprom', ...BUS, bytes: 2048, writeMs: 0 }]);
    small.store(0x53, 0x00, 9);
    assert.deepEqual(small.fetch(0x52, [0xff], 2), [255, 9]);
    const large = new Master([{ type: 'i2c-eeprom', ...BUS, bytes: 32768, writeMs: 0 }]);
    large.store(0x50, 0, 0, 9);
    assert.deepEqual(large.fetch(0x50, [0x7f, 0xff], 2), [255, 9]);
  });

  it('goes on from a snapshot taken in a transfer', () => {
    const bus = new Master([{ type: 'i2c-eeprom', ...BUS, writeMs: 0 }]);
    bus.send(0xa0, 0, 42);
    const snapshot = bus.machine.save();
    bus.store(0x50, 0, 1, 2);
    bus.machine.restore(snapshot);
    bus.stop();
    assert.deepEqual(bus.fetch(0x50, [0], 2), [42, 255]);
  });
});
