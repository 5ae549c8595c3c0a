import assert from 'node:assert/strict';
import { PERIP_RST_EN0, range, SerialBench, UART, UART0 } from '../../support/serial-bench';

describe('typing to UART0', () => {
  let chip: SerialBench;
  const type = (bytes: number[]) => chip.machine.input({ kind: 'serial', bytes });

  beforeEach(() => {
    chip = new SerialBench();
    chip.write(UART0 + UART.CLKDIV, 80);
  });

  it("arrives at the UART's own rate and format", () => {
    chip.clearBits(UART0 + UART.CONF0, 1 << 2);
    type([0xc1, 0x42]);
    chip.advance(17.9);
    assert.equal(chip.unread(UART0), 1);
    chip.advance(0.2);
    assert.deepEqual(chip.receive(UART0), [0x41, 0x42]);
  });

  it('waits for room, and leaves the console only when read', () => {
    type(range(200));
    chip.advance(5000);
    assert.deepEqual([chip.flag(UART0 + UART.INT_RAW, 4), chip.machine.console.typed.length], [false, 200]);
    assert.equal(chip.bits(UART0 + UART.FSM_STATUS, 3, 0), 0);
    assert.deepEqual(chip.receive(UART0), range(128));
    chip.advance(1000);
    assert.deepEqual([chip.receive(UART0), chip.machine.console.typed], [range(72, 128), []]);
  });

  for (const [name, address, mask] of [
    ['a FIFO reset', UART0 + UART.CONF0, 1 << 17],
    ['a reset of the block', PERIP_RST_EN0, 1 << 2],
  ] as const) {
    it(`survives ${name}`, () => {
      type([1, 2, 3]);
      chip.advance(40);
      assert.equal(chip.read(UART0), 1);
      chip.setBits(address, mask);
      chip.advance(40);
      chip.clearBits(address, mask);
      chip.advance(200);
      assert.deepEqual(chip.receive(UART0), [2, 3]);
    });
  }

  it('moves to USB when that opens', () => {
    type([1, 2, 3]);
    chip.advance(25);
    chip.machine.console.port = 'usb';
    chip.advance(25);
    assert.deepEqual([chip.unread(UART0), chip.machine.console.typed], [0, [1, 2, 3]]);
  });

  it('keeps its place when flow control swallows a byte', () => {
    chip.write(UART0 + UART.FLOW_CONF, 3);
    type([1, 0x13, 2, 0x11]);
    chip.advance(50);
    assert.deepEqual([chip.receive(UART0), chip.machine.console.typed], [[1, 2], []]);
  });

  it('is not disturbed by an RX line that stays low', () => {
    chip.write(0x3f40_4154 + 4 * 14, 0x80 | 0x3c);
    chip.advance(20);
    chip.setBits(PERIP_RST_EN0, 1 << 2);
    chip.clearBits(PERIP_RST_EN0, 1 << 2);
    type([7]);
    chip.advance(1000);
    assert.deepEqual([chip.receive(UART0), chip.findings], [[7], []]);
  });
});
