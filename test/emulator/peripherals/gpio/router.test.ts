import fc from 'fast-check';
import assert from 'node:assert/strict';
import { findInput } from '../../../../emulator/chip/signals';
import {
  AS_GPIO,
  GPIO,
  INPUT,
  inSelectOf,
  muxOf,
  outSelectOf,
  PinBench,
  pinOf,
  PULL_DOWN,
  PULL_UP,
  RTC_CNTL,
  RTC_IO,
} from '../../../support/pin-bench';
import { assertProperty } from '../../../support/properties';

const [INVERT_IN, VIA_MATRIX] = [1 << 6, 1 << 7];
const [INVERT_OUT, ENABLE_FROM_GPIO, INVERT_ENABLE] = [1 << 9, 1 << 10, 1 << 11];

describe('the GPIO matrix', () => {
  it('takes a pad to a signal and on to several pads, inverting on either side', () => {
    const chip = new PinBench();
    chip.loop(VIA_MATRIX | 40, 5);
    chip.write(outSelectOf(6), 223 | INVERT_OUT);
    chip.apply(40, 1);
    assert.deepEqual([chip.probe(5), chip.probe(6)], [1, 0]);
    chip.setBits(inSelectOf(223), INVERT_IN);
    assert.deepEqual([chip.probe(5), chip.probe(6)], [0, 1]);
    chip.apply(40, 0);
    assert.deepEqual([chip.probe(5), chip.probe(6)], [1, 0]);
  });

  it('gives constants, the default without SIG_IN_SEL, and 0 for a pad that is missing or disabled', () => {
    const chip = new PinBench();
    chip.apply(40, 1);
    chip.apply(4, 1);
    const selections = [
      VIA_MATRIX | 0x38,
      VIA_MATRIX | 0x3c,
      VIA_MATRIX | INVERT_IN | 0x3c,
      40,
      VIA_MATRIX | 23,
      VIA_MATRIX | 4,
    ];
    const levels = selections.map((selection) => (chip.loop(selection, 5), chip.probe(5)));
    assert.deepEqual(levels, [1, 0, 1, 0, 0, 0]);
  });

  it('takes the output enable from the peripheral or from GPIO_ENABLE', () => {
    const chip = new PinBench();
    chip.loop(VIA_MATRIX | 0x38, 5);
    const withBits = (bits: number) => (chip.write(outSelectOf(5), 223 | bits), chip.probe(5));
    const choices = [0, INVERT_ENABLE, ENABLE_FROM_GPIO, ENABLE_FROM_GPIO | INVERT_ENABLE];
    assert.deepEqual(choices.map(withBits), [1, 'z', 'z', 1]);
    chip.writeBit(0x20, 5, 1);
    assert.deepEqual(choices.map(withBits), [1, 'z', 1, 'z']);
  });

  it('reaches a pad only through its GPIO function', () => {
    const chip = new PinBench();
    chip.loop(VIA_MATRIX | 0x38, 39);
    assert.equal(chip.probe(39), 'z');
    assert.equal(chip.machine.pins.padRoute(39)?.function, 'MTCK');
    chip.write(muxOf(39), AS_GPIO);
    assert.equal(chip.probe(39), 1);
    chip.write(muxOf(39), 7 << 12);
    assert.equal(chip.probe(39), 'z');
  });

  it('bypasses the matrix for a direct function', () => {
    const { machine } = new PinBench();
    const route = (name: string) => machine.pins.inputRoute(findInput(name)!);
    assert.deepEqual(route('U0RXD'), { via: 'IO_MUX', pad: 44, inverted: false });
    assert.deepEqual(route('U1RXD'), { via: 'unrouted', level: 0 });
    machine.bus.writeDevice(muxOf(18), 4, (2 << 12) | INPUT);
    assert.deepEqual(route('U1RXD'), { via: 'IO_MUX', pad: 18, inverted: false });
    machine.bus.writeDevice(inSelectOf(17), 4, VIA_MATRIX | 4);
    assert.deepEqual(route('U1RXD'), { via: 'matrix', pad: 4, inverted: false });
    assert.equal(machine.pins.padRoute(43)?.signal, 'U0TXD');
  });

  it('passes a waveform through whole, over a wire and a loop signal', () => {
    const chip = new PinBench([{ type: 'wire', pins: [5, 9] }]);
    chip.modulate(5);
    chip.loop(VIA_MATRIX | 9, 6);
    const { board } = chip.machine;
    assert.ok(board.net(5).wire.waveform.period < Infinity);
    assert.equal(board.net(6).wire.waveform, board.net(5).wire.waveform);
  });

  it('oscillates, and does not hang, when a pad is looped to itself inverted', () => {
    const chip = new PinBench();
    chip.loop(VIA_MATRIX | INVERT_IN | 9, 9);
    const levels = new Set(Array.from({ length: 8 }, () => (chip.advance(0.0125), chip.probe(9))));
    assert.deepEqual([...levels].sort(), [0, 1]);
  });

  it('routes as it did after a restore', () => {
    const chip = new PinBench();
    chip.loop(VIA_MATRIX | 40, 5);
    const snapshot = chip.machine.save();
    chip.loop(VIA_MATRIX | 41, 6);
    chip.write(outSelectOf(5), 0x100);
    chip.machine.restore(snapshot);
    chip.apply(40, 1);
    assert.deepEqual([chip.probe(5), chip.probe(6)], [1, 'z']);
  });

  it('survives any register values, and repeats them from a snapshot', () => {
    const chip = new PinBench([{ type: 'wire', pins: [0, 1] }]);
    const start = chip.machine.save();
    const small = fc.nat(2);
    const write = fc.oneof(
      fc.tuple(
        fc.nat(0x1c0).map((word) => GPIO + 4 * word),
        fc.integer(),
      ),
      fc.tuple(
        fc.nat(0x3a).map((word) => RTC_IO + 4 * word),
        fc.integer(),
      ),
      fc.tuple(
        fc.nat(10).map((word) => GPIO + 0xf00 + 4 * word),
        fc.integer(),
      ),
      fc.tuple(
        small.map(muxOf),
        fc.nat(0xffff).map((bits) => (bits & 0x8fff) | INPUT),
      ),
      fc.tuple(small.map(pinOf), fc.integer()),
      fc.tuple(
        small.map((n) => inSelectOf(223 + n)),
        fc.nat(0xff).map((bits) => (bits & 0x43) | VIA_MATRIX),
      ),
      fc.tuple(
        small.map(outSelectOf),
        fc.tuple(fc.constantFrom(100, 223, 224, 225), fc.nat(7)).map(([index, bits]) => index | (bits << 9)),
      ),
    );
    const run = (writes: [number, number][]) => {
      chip.machine.restore(start);
      return writes.map(([address, value]) => (chip.write(address, value), chip.advance(0.2), chip.read(GPIO + 0x3c)));
    };
    assertProperty(
      fc.property(fc.array(write, { minLength: 60 }), (writes) => assert.deepEqual(run(writes), run(writes))),
    );
  });

  it('takes the sleep settings only in sleep, and only with SLP_SEL', () => {
    const chip = new PinBench();
    const [MCU_OE, SLP_SEL, MCU_WPD] = [1, 2, 4];
    chip.makeOutput(5, 1, SLP_SEL | MCU_WPD);
    chip.makeOutput(6, 1, MCU_WPD);
    chip.setLevel(7, 1);
    chip.write(muxOf(7), AS_GPIO | SLP_SEL | MCU_OE);
    const levels = () => [5, 6, 7].map((pad) => chip.probe(pad));
    assert.deepEqual(levels(), [1, 1, 'z']);
    chip.machine.pins.setPowerMode('light');
    assert.deepEqual(levels(), [0, 1, 1]);
  });
});

describe('pad hold', () => {
  const HOLDS = [
    ['PAD_HOLD', 5, 0xd4, 1 << 5],
    ['PAD_FORCE_HOLD', 21, 0x88, 1 << 21],
    ['DIG_PAD_HOLD', 33, 0xd8, 1 << 12],
    ['DG_PAD_FORCE_HOLD', 45, 0x90, 1 << 15],
  ] as const;
  for (const [name, pad, offset, mask] of HOLDS) {
    it(`keeps GPIO${pad} through writes and a core reset with ${name}`, () => {
      const chip = new PinBench();
      chip.clearBits(RTC_CNTL + 0x90, 1 << 14);
      chip.makeOutput(pad, 1);
      chip.setBits(RTC_CNTL + offset, mask);
      chip.setLevel(pad, 0);
      chip.resetCore();
      chip.makeOutput(pad, 0);
      assert.equal(chip.probe(pad), 1);
      chip.clearBits(RTC_CNTL + offset, mask);
      assert.equal(chip.probe(pad), 0);
    });
  }

  it('freezes a waveform, and keeps the pulls and the input', () => {
    const chip = new PinBench();
    chip.modulate(5);
    chip.makeInput(4, PULL_UP);
    chip.write(RTC_CNTL + 0xd4, 0x30);
    chip.write(muxOf(4), PULL_DOWN);
    assert.deepEqual([chip.machine.board.net(5).wire.waveform.edges, chip.readPad(4)], [[], 1]);
  });
});

describe('RTC IO', () => {
  const [RTC_INPUT, MUX_SEL, RUE, RDE] = [1 << 13, 1 << 19, 1 << 27, 1 << 28];
  const padOf = (pad: number) => RTC_IO + 0x84 + 4 * pad;

  it('takes each of its 22 pads from IO MUX, and keeps it through a core reset', () => {
    const chip = new PinBench();
    const pads = [...Array(22).keys()];
    for (const pad of pads) {
      chip.makeOutput(pad, 0);
      chip.write(RTC_IO + 0x04, 1 << (10 + pad));
      chip.write(RTC_IO + 0x10, 1 << (10 + pad));
      assert.equal(chip.probe(pad), 0);
      chip.write(padOf(pad), MUX_SEL);
      assert.equal(chip.probe(pad), 1);
    }
    chip.resetCore();
    chip.write(RTC_IO + 0x08, 1 << 27);
    assert.deepEqual(
      pads.filter((pad) => chip.probe(pad) !== 1),
      [17],
    );
  });

  it('has its own pulls, input, open drain and status', () => {
    const chip = new PinBench();
    chip.makeInput(4, PULL_DOWN);
    chip.write(padOf(4), MUX_SEL | RTC_INPUT | RDE);
    chip.write(RTC_IO + 0x28 + 16, (1 << 7) | (1 << 2));
    chip.write(RTC_IO, 1 << 14);
    chip.write(RTC_IO + 0x0c, 1 << 14);
    const state = () => [chip.read(RTC_IO + 0x24), chip.read(RTC_IO + 0x18), chip.bits(GPIO + 0x3c, 4)];
    assert.deepEqual(state(), [0, 0, 0]);
    chip.write(padOf(4), MUX_SEL | RTC_INPUT | RUE);
    assert.deepEqual(state(), [1 << 14, 1 << 14, 0]);
    chip.write(RTC_IO + 0x20, 1 << 14);
    assert.deepEqual(state(), [1 << 14, 0, 0]);
  });
});

describe('sigma-delta', () => {
  for (const input of [-128, -127, -64, 0, 37, 127]) {
    it(`is high for (${input} + 128) / 256 of its pulses`, () => {
      const chip = new PinBench();
      chip.modulate(5, input, 79);
      chip.advance(0.5);
      const high = Array.from({ length: 1024 }, () => (chip.advance(1), chip.probe(5))).filter((level) => level === 1);
      assert.equal(high.length, (input + 128) * 4);
    });
  }

  it('stands still without its clock', () => {
    const chip = new PinBench();
    chip.modulate(5);
    chip.write(0x3f404f24, 0);
    chip.makeInput(5);
    chip.write(pinOf(5), 3 << 7);
    chip.advance(100);
    assert.equal(chip.read(GPIO + 0x44), 0);
  });
});
