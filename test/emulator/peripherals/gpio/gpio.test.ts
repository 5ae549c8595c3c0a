import assert from 'node:assert/strict';
import { GPIO, INPUT, muxOf, PinBench, pinOf, PULL_DOWN, PULL_UP } from '../../../support/pin-bench';

const ALL_PADS = [...Array(47).keys()].filter((pad) => pad < 22 || pad > 25);
const [INTERRUPT, NMI] = [23, 24];
const [TO_CPU, TO_NMI] = [1 << 13, 1 << 14];

describe('GPIO', () => {
  it('drives every pad of both banks but GPIO46, and no other with it', () => {
    const chip = new PinBench();
    for (const pad of ALL_PADS) chip.makeOutput(pad, 0, pad === 46 ? PULL_DOWN : 0);
    for (const pad of ALL_PADS) {
      chip.setLevel(pad, 1);
      assert.deepEqual(
        ALL_PADS.filter((each) => chip.probe(each) !== 0),
        pad === 46 ? [] : [pad],
      );
      chip.setLevel(pad, 0);
    }
  });

  it('reads every pad, and 0 where there is none', () => {
    const chip = new PinBench();
    for (const pad of ALL_PADS) {
      chip.makeInput(pad);
      chip.apply(pad, 0);
      assert.equal(chip.readPad(pad), 0);
      chip.apply(pad, 1);
      assert.equal(chip.readPad(pad), 1);
    }
    assert.deepEqual([chip.read(GPIO + 0x3c), chip.read(GPIO + 0x40)], [0xfc3fffff, 0x7fff]);
  });

  it('resets each pad as the pad list says', () => {
    const chip = new PinBench();
    const expected = {
      0: 0xb00,
      1: 0xa00,
      3: 0x800,
      8: 0x800,
      9: 0xa00,
      15: 0x800,
      17: 0xa00,
      21: 0x800,
      26: 0xb00,
      33: 0xa00,
      43: 0xb00,
      45: 0xa80,
      46: 0xa80,
    };
    for (const [pad, value] of Object.entries(expected)) assert.equal(chip.read(muxOf(+pad)), value, `GPIO${pad}`);
    assert.deepEqual(
      [0, 1, 44, 45].map((pad) => chip.probe(pad)),
      [1, 'z', 1, 0],
    );
  });

  it('lets go of its pads in a core reset, but not in a CPU reset', () => {
    const chip = new PinBench();
    chip.makeOutput(5, 1);
    chip.resetCpu();
    assert.equal(chip.probe(5), 1);
    chip.resetCore();
    assert.equal(chip.probe(5), 'z');
  });

  it('only pulls low in open drain', () => {
    const chip = new PinBench();
    chip.makeOpenDrain(5);
    assert.equal(chip.probe(5), 'z');
    chip.setBits(muxOf(5), PULL_UP);
    assert.equal(chip.readPad(5), 1);
    chip.apply(5, 0);
    assert.deepEqual([chip.readPad(5), chip.probe(5)], [0, 0]);
    chip.apply(5, 'float');
    chip.setLevel(5, 0);
    assert.equal(chip.readPad(5), 0);
  });

  it('filters out pulses of up to two clock cycles', () => {
    const chip = new PinBench();
    chip.makeInput(4, PULL_DOWN | (1 << 15));
    chip.write(pinOf(4), 1 << 7);
    const seesPulse = (microseconds: number) => {
      chip.apply(4, 1);
      chip.advance(microseconds);
      chip.apply(4, 0);
      chip.advance(1);
      return chip.bits(GPIO + 0x44, 4);
    };
    assert.deepEqual([seesPulse(0.025), seesPulse(0.0375)], [0, 1]);
  });

  describe('interrupts', () => {
    // The status after: setting the type while low, a rise, a clear, a fall, a clear.
    const TYPES = {
      off: [0, 0, 0, 0, 0],
      rising: [0, 1, 0, 0, 0],
      falling: [0, 0, 0, 1, 0],
      any: [0, 1, 0, 1, 0],
      low: [1, 1, 0, 1, 1],
      high: [0, 1, 1, 1, 0],
    };
    Object.entries(TYPES).forEach(([name, expected], type) => {
      for (const pad of [4, 31, 46]) {
        it(`latches "${name}" on GPIO${pad}`, () => {
          const chip = new PinBench();
          chip.makeInput(pad, PULL_DOWN);
          const clear = () => chip.writeBit(0x44, pad, 0);
          const actions = [
            () => chip.write(pinOf(pad), (type << 7) | TO_CPU),
            () => chip.apply(pad, 1),
            clear,
            () => chip.apply(pad, 0),
            clear,
          ];
          const seen = actions.map((action) => {
            action();
            const pending = (chip.read(GPIO + (pad < 32 ? 0x5c : 0x68)) >>> (pad % 32)) & 1;
            assert.equal(chip.isAsserted(INTERRUPT), pending === 1);
            return pending;
          });
          assert.deepEqual(seen, expected);
        });
      }
    });

    it('keeps the event apart from its two enables', () => {
      const chip = new PinBench();
      chip.makeInput(33, PULL_DOWN);
      chip.write(pinOf(33), 5 << 7);
      chip.apply(33, 1);
      const state = () => [
        chip.read(GPIO + 0x50),
        chip.read(GPIO + 0x150),
        chip.read(GPIO + 0x6c),
        chip.isAsserted(INTERRUPT),
        chip.isAsserted(NMI),
      ];
      assert.deepEqual(state(), [2, 2, 0, false, false]);
      chip.setBits(pinOf(33), TO_NMI);
      chip.apply(33, 0);
      assert.deepEqual(state(), [2, 0, 2, false, true]);
    });

    it('can be raised by software', () => {
      const chip = new PinBench();
      chip.write(pinOf(7), TO_CPU);
      chip.writeBit(0x44, 7, 1);
      assert.ok(chip.isAsserted(INTERRUPT));
    });

    it('sees an edge inside a waveform at its time', () => {
      const chip = new PinBench([{ type: 'pulse-source', pin: 4, hz: 10_000, dutyPercent: 30 }]);
      chip.makeInput(4);
      chip.write(pinOf(4), (2 << 7) | TO_CPU);
      chip.advance(29.9);
      assert.deepEqual([chip.isAsserted(INTERRUPT), chip.readPad(4)], [false, 1]);
      chip.advance(0.2);
      assert.deepEqual([chip.isAsserted(INTERRUPT), chip.readPad(4)], [true, 0]);
    });
  });

  describe('findings', () => {
    it('reports reading back an output whose input is disabled', () => {
      const chip = new PinBench();
      chip.makeOutput(5, 1);
      chip.bits(GPIO + 0x3c);
      assert.deepEqual(chip.findings, []);
      assert.equal(chip.readPad(5), 0);
      assert.deepEqual(chip.findings, ['pad-input-disabled']);
      chip.setBits(muxOf(5), INPUT);
      assert.equal(chip.readPad(5), 1);
    });

    it('reports an edge that a disabled input keeps from its interrupt', () => {
      const chip = new PinBench();
      chip.apply(4, 1);
      chip.write(pinOf(4), (3 << 7) | TO_CPU);
      assert.deepEqual(chip.findings, []);
      chip.apply(4, 0);
      assert.deepEqual([chip.findings, chip.isAsserted(INTERRUPT)], [['pad-input-disabled'], false]);
    });

    it('reports a floating input by name', () => {
      const chip = new PinBench();
      chip.makeOutput(5, 1);
      chip.makeInput(4);
      chip.readPad(4);
      assert.deepEqual(chip.findings, ['pad-floating']);
      assert.match(chip.machine.findings.all[0].cause, /pulls GPIO4,/);
    });

    it('says nothing where the read may be meant for a sound input', () => {
      const chip = new PinBench();
      chip.readPad(0);
      chip.makeOutput(5, 1);
      chip.makeInput(6);
      chip.makeInput(4, PULL_UP);
      chip.readPad(4);
      assert.deepEqual(chip.findings, []);
    });
  });
});
