import assert from 'node:assert/strict';
import { viewGpio } from '../../../debug-adapter/views/gpio';
import {
  AS_GPIO,
  GPIO,
  INPUT,
  inSelectOf,
  muxOf,
  outSelectOf,
  PinBench,
  PULL_UP,
  RTC_CNTL,
  RTC_IO,
} from '../../support/pin-bench';

const [U1TXD, U1RXD, FSPI_DE] = [17, 17, 136];
const [THROUGH_MATRIX, INVERT_INPUT] = [1 << 7, 1 << 6];
const [INVERT_OUTPUT, ENABLE_FROM_REGISTER, INVERT_ENABLE] = [1 << 9, 1 << 10, 1 << 11];
const TOUCH_PAD5 = RTC_IO + 0x84 + 4 * 5;

function look(chip: PinBench, query: { pad?: number; signal?: string }) {
  const { paths, pads } = viewGpio(chip.machine, query, {});
  const [{ steps, verdict }] = paths;
  const broken = steps.find(({ status }) => status === 'blocked');
  const notes = steps.filter(({ status }) => status === 'note').map(({ gate }) => gate);
  return {
    gate: broken?.gate,
    why: broken?.text ?? '',
    verdict,
    notes,
    pad: pads.find(({ number }) => number === query.pad)!,
  };
}

describe('the GPIO view', () => {
  it('finds nothing broken at reset', () => {
    const { pads } = viewGpio(new PinBench().machine, {}, {});
    assert.equal(pads.length, 43);
    assert.deepEqual(
      pads.filter(({ problem }) => problem),
      [],
    );
  });

  it('shows the level, direction, pull and function of a pad that works', () => {
    const chip = new PinBench();
    chip.makeOutput(5, 1, PULL_UP);
    const { gate, pad } = look(chip, { pad: 5 });
    assert.deepEqual(
      [gate, pad.value, pad.direction, pad.pull, pad.function],
      [undefined, '1', 'output', 'up', 'GPIO out'],
    );
  });

  /** Each starts from a pad that drives high, and keeps it from doing so. */
  const outputBreaks: [gate: string, pad: number, text: RegExp, breakIt: (chip: PinBench) => void][] = [
    ['IO MUX function', 39, /MCU_SEL selects MTCK/, (chip) => chip.write(muxOf(39), 0)],
    ['IO MUX function', 5, /selects no function/, (chip) => chip.write(muxOf(5), 2 << 12)],
    ['RTC mux', 5, /MUX_SEL gives the pad to RTC IO/, (chip) => chip.setBits(TOUCH_PAD5, 1 << 19)],
    ['Matrix selection', 5, /selects no signal/, (chip) => chip.write(outSelectOf(5), 255)],
    ['Matrix selection', 5, /FSPI_DE .* no model/, (chip) => chip.write(outSelectOf(5), FSPI_DE)],
    ['Output enable', 5, /ENABLE register of GPIO is clear/, (chip) => chip.writeBit(0x20, 5, 0)],
    ['Output enable', 5, /OEN_INV_SEL/, (chip) => chip.write(outSelectOf(5), 256 | INVERT_ENABLE)],
    [
      'Output enable',
      5,
      /ENABLE register/,
      (chip) => (chip.writeBit(0x20, 5, 0), chip.write(outSelectOf(5), U1TXD | ENABLE_FROM_REGISTER)),
    ],
    ['Output enable', 46, /input only/, () => {}],
    [
      'Hold',
      5,
      /holds the pad/,
      (chip) => (chip.setLevel(5, 0), chip.setBits(RTC_CNTL + 0xd4, 1 << 5), chip.setLevel(5, 1)),
    ],
    ['Driver', 5, /Open drain with no pull-up/, (chip) => chip.makeOpenDrain(5)],
    ['Net', 5, /high by GPIO5 and low by a level set from outside/, (chip) => chip.apply(5, 0)],
  ];
  for (const [expected, number, text, breakIt] of outputBreaks) {
    it(`names "${expected}" for an output: ${text.source}`, () => {
      const chip = new PinBench();
      chip.makeOutput(number, 1);
      breakIt(chip);
      assert.ok(chip.probe(number) !== 1 || chip.machine.board.net(number).condition !== 'driven', 'the pad is dead');
      const { gate, why, pad } = look(chip, { pad: number });
      assert.equal(gate, expected);
      assert.match(why, text);
      assert.equal(pad.problem, `${gate}: ${why}`);
    });
  }

  it('accepts a pull-up on the board for open drain', () => {
    const chip = new PinBench([{ type: 'resistor', pin: 5, pull: 'up' }]);
    chip.makeOpenDrain(5);
    assert.equal(look(chip, { pad: 5 }).gate, undefined);
  });

  it('points out inversion both ways', () => {
    const chip = new PinBench();
    chip.write(muxOf(5), AS_GPIO | INPUT);
    chip.write(outSelectOf(5), U1TXD | INVERT_OUTPUT);
    chip.write(inSelectOf(U1RXD), THROUGH_MATRIX | INVERT_INPUT | 5);
    assert.equal(chip.probe(5), 0);
    for (const signal of ['U1TXD', 'U1RXD']) {
      const { gate, notes, verdict } = look(chip, { signal });
      assert.deepEqual([gate, notes], [undefined, ['Inversion']]);
      assert.match(verdict, /inverted/);
    }
  });

  const inputBreaks: [gate: string, text: RegExp, breakIt: (chip: PinBench) => void][] = [
    ['Input enable', /FUN_IE is clear in IO_MUX.GPIO5/, (chip) => chip.write(muxOf(5), AS_GPIO)],
    ['RTC mux', /RTC IO/, (chip) => chip.setBits(TOUCH_PAD5, 1 << 19)],
    ['Matrix selection', /SIG_IN_SEL is clear/, (chip) => chip.write(inSelectOf(U1RXD), 5)],
    ['Matrix selection', /No pad is routed.*FUNC17_IN_SEL_CFG/, (chip) => chip.write(inSelectOf(U1RXD), 0)],
    [
      'Matrix selection',
      /names no pad, so U1RXD is always 1/,
      (chip) => chip.write(inSelectOf(U1RXD), THROUGH_MATRIX | 0x38),
    ],
  ];
  for (const [expected, text, breakIt] of inputBreaks) {
    it(`names "${expected}" for an input: ${text.source}`, () => {
      const chip = new PinBench();
      chip.makeInput(5, PULL_UP);
      chip.write(inSelectOf(U1RXD), THROUGH_MATRIX | 5);
      assert.equal(look(chip, { signal: 'U1RXD' }).gate, undefined);
      breakIt(chip);
      const { gate, why } = look(chip, { signal: 'U1RXD' });
      assert.equal(gate, expected);
      assert.match(why, text);
    });
  }

  it('flags a pad that is driven from outside while its input is off', () => {
    const chip = new PinBench();
    chip.apply(5, 1);
    assert.equal(chip.bits(GPIO + 0x3c, 5), 0);
    const { gate, pad } = look(chip, { pad: 5 });
    assert.deepEqual([gate, pad.appliedVolts], ['Input enable', 3.3]);
  });

  it('says how to route an output that no pad selects', () => {
    assert.match(look(new PinBench(), { signal: 'LEDC_LS_SIG0' }).why, /Write 79 to OUT_SEL/);
  });

  it('sees no break in a voltage on an analog pad', () => {
    const chip = new PinBench();
    chip.machine.input({ kind: 'voltage', pin: 5, volts: 1.2 });
    const pad = () => viewGpio(chip.machine, {}, {}).pads.find(({ number }) => number === 5)!;
    assert.match(pad().problem!, /^Input enable/);
    chip.write(TOUCH_PAD5, 1 << 19);
    assert.deepEqual([pad().problem, pad().function, pad().volts], [undefined, 'analog', 1.2]);
  });
});
