import assert from 'node:assert/strict';
import { PinBench, PULL_DOWN, PULL_UP } from '../../support/pin-bench';

describe('nets', () => {
  it('joins pins through a chain of wires', () => {
    const chip = new PinBench([
      { type: 'wire', pins: [4, 5] },
      { type: 'wire', pins: [33, 6] },
      { type: 'wire', pins: [6, 5] },
    ]);
    chip.makeOutput(4, 1);
    assert.equal(chip.readPad(33), 1);
    assert.deepEqual(chip.machine.board.net(33).pads, [4, 5, 6, 33]);
  });

  it('lets the stronger pull win, and any driver beat it', () => {
    const chip = new PinBench([
      { type: 'resistor', pin: 4, pull: 'down' },
      { type: 'resistor', pin: 5, pull: 'down', ohms: 1e6 },
    ]);
    for (const pad of [4, 5]) chip.makeInput(pad, PULL_UP);
    assert.deepEqual([chip.readPad(4), chip.readPad(5)], [0, 1]);
    assert.ok(Math.abs(chip.machine.board.net(4).volts! - (3.3 * 10) / 55) < 1e-9);
    chip.apply(4, 1);
    assert.equal(chip.readPad(4), 1);
  });

  it('keeps its charge while it floats', () => {
    const chip = new PinBench();
    chip.makeInput(4, PULL_UP);
    chip.makeInput(4);
    assert.deepEqual([chip.probe(4), chip.readPad(4), chip.machine.board.net(4).volts], ['z', 1, undefined]);
  });

  it('is the AND of open-drain drivers, one of them a waveform', () => {
    const chip = new PinBench([{ type: 'wire', pins: [4, 5] }]);
    chip.makeOpenDrain(4, PULL_UP);
    chip.makeOpenDrain(5);
    chip.modulate(5, 0, 79);
    const highSamples = () =>
      Array.from({ length: 16 }, () => (chip.advance(1), chip.readPad(4))).filter(Boolean).length;
    assert.equal(highSamples(), 8);
    chip.setLevel(4, 0);
    assert.equal(highSamples(), 0);
    assert.deepEqual(chip.findings, []);
  });

  it('reports two drivers that fight, and names them', () => {
    const chip = new PinBench([{ type: 'button', id: 'stop', pin: 4 }]);
    chip.makeOutput(4, 1);
    chip.machine.input({ kind: 'button', id: 'stop', pressed: true });
    chip.advance(1);
    assert.deepEqual([chip.probe(4), chip.findings], ['x', ['net-contention']]);
    assert.match(chip.machine.findings.all[0].cause, /high by GPIO4 and low by the button "stop"/);
  });

  it('does not report drivers that change over together', () => {
    const chip = new PinBench([{ type: 'wire', pins: [4, 5] }]);
    for (const pad of [4, 5]) chip.makeOutput(pad, 0);
    chip.write(0x3f404008, 0x30);
    chip.advance(1);
    assert.deepEqual([chip.probe(4), chip.findings], [1, []]);
  });

  it('holds a voltage, which inputs compare with half the supply', () => {
    const chip = new PinBench();
    chip.makeInput(7, PULL_DOWN);
    const at = (volts: number) => (
      chip.machine.input({ kind: 'voltage', pin: 7, volts }),
      [chip.readPad(7), chip.machine.board.net(7).volts]
    );
    assert.deepEqual(
      [at(1.2), at(2.5)],
      [
        [0, 1.2],
        [1, 2.5],
      ],
    );
  });

  it('refuses, and does not log, an input to a pin or part that is not there', () => {
    const chip = new PinBench();
    assert.throws(() => chip.apply(23, 1), /no GPIO23/);
    assert.throws(() => chip.machine.input({ kind: 'button', id: 'x', pressed: true }), /id "x"/);
    assert.deepEqual(chip.machine.inputLog, []);
  });
});
