import assert from 'node:assert/strict';
import { PulseBench } from '../../support/pulse-bench';

const [CONF0, CONF1, CONF2, CNT, RAW, ENA, CLR, STATUS, CTRL] = [0, 4, 8, 0x30, 0x40, 0x48, 0x4c, 0x50, 0x60].map(
  (offset) => 0x3f417000 + offset,
);
const [FILTER, WATCH_ALL] = [1 << 10, 0x1f << 11];
const [THRES1, THRES0, L_LIM, H_LIM, ZERO] = [4, 8, 16, 32, 64];
const [SIG, CONTROL] = ['PCNT_SIG_CH0_0', 'PCNT_CTRL_CH0_0'];
const modes = (pos: number, neg: number, high = 0, low = 0) => (neg | (pos << 2) | (high << 4) | (low << 6)) << 16;

describe('PCNT', () => {
  let bench: PulseBench;
  beforeEach(() => {
    bench = new PulseBench();
    bench.write(CTRL, 0);
  });

  const count = () => (bench.read(CNT) << 16) >> 16;
  const pulses = (number: number, inputs = [SIG]) =>
    Array.from({ length: number }, () => {
      for (const level of [1, 0]) for (const input of inputs) bench.set(input, level);
      return count();
    });

  it('follows the tables of edge and control modes on both channels', () => {
    const table = [
      [0, 0, 0, 0],
      [1, -1, 0, 0],
      [-1, 1, 0, 0],
      [0, 0, 0, 0],
    ];
    for (let choice = 0; choice < 128; choice++) {
      const [edgeMode, controlMode] = [choice & 3, (choice >> 2) & 3];
      const [rising, high, channel] = [4, 5, 6].map((bit) => (choice >> bit) & 1);
      bench.write(CTRL, 1);
      bench.set(`PCNT_SIG_CH${channel}_0`, 1 - rising);
      bench.set(`PCNT_CTRL_CH${channel}_0`, high);
      bench.write(CONF0, ((edgeMode << (rising ? 18 : 16)) | (controlMode << (high ? 20 : 22))) << (channel * 8));
      bench.write(CTRL, 0);
      bench.set(`PCNT_SIG_CH${channel}_0`, rising);
      bench.set(`PCNT_SIG_CH${channel}_0`, 1 - rising);
      assert.equal(count(), table[edgeMode][controlMode] || 0, `choice ${choice}`);
    }
  });

  it('counts up to 5 and stops while the control is high, as in 11.3.1', () => {
    bench.write(CONF0, modes(1, 0, 2, 0));
    bench.write(CONF2, 5);
    assert.deepEqual(pulses(6), [1, 2, 3, 4, 0, 1]);
    bench.set(CONTROL, 1);
    assert.deepEqual(pulses(2), [1, 1]);
  });

  it('counts down to -5, as in 11.3.2', () => {
    bench.write(CONF0, modes(2, 0, 2, 0));
    bench.write(CONF2, -5 << 16);
    assert.deepEqual(pulses(6), [-1, -2, -3, -4, 0, -1]);
  });

  it('adds two channels up to 10, as in 11.3.3', () => {
    bench.write(CONF0, modes(1, 0, 2, 0) | (modes(1, 0, 2, 0) << 8));
    bench.write(CONF2, 10);
    assert.deepEqual(pulses(6, [SIG, 'PCNT_SIG_CH1_0']), [2, 4, 6, 8, 0, 2]);
  });

  it('latches each of the five watch points, and interrupts', () => {
    bench.write(CONF0, modes(1, 0, 1, 0) | WATCH_ALL);
    bench.write(CONF1, (-2 << 16) | 1);
    bench.write(CONF2, (-3 << 16) | 3);
    bench.write(ENA, 1);
    const step = (down: number) => {
      bench.write(CLR, 1);
      bench.set(CONTROL, down);
      pulses(1);
      return [bench.isAsserted(51), bench.read(STATUS)];
    };
    assert.deepEqual([0, 0, 0, 1, 1, 1, 0, 1].map(step), [
      [true, THRES0 | 3],
      [false, THRES0 | 3],
      [true, H_LIM | ZERO],
      [false, H_LIM | ZERO | 2],
      [true, THRES1 | 2],
      [true, L_LIM | ZERO | 1],
      [true, THRES0 | 3],
      [true, ZERO],
    ]);
  });

  it('clears at a limit that is not watched, with no event', () => {
    bench.write(CONF0, modes(1, 0));
    bench.write(CONF2, 2);
    assert.deepEqual([pulses(3), bench.read(RAW)], [[1, 0, 1], 0]);
  });

  it('ignores pulses shorter than the filter, high or low', () => {
    bench.write(CONF0, modes(1, 1) | FILTER | 10);
    bench.play(SIG, [9, 50, 10, 50, 50, 9, 50]);
    bench.advance(1000);
    assert.equal(count(), 4);
  });

  it('filters the control input too', () => {
    bench.write(CONF0, modes(1, 0, 1, 0) | FILTER | 10);
    bench.set(SIG, 1);
    bench.advance(6);
    bench.play(CONTROL, [8]);
    bench.advance(100);
    assert.equal(count(), 1);
  });

  it('pauses and resets each unit by itself', () => {
    const both = [SIG, 'PCNT_SIG_CH0_3'];
    bench.write(CONF0, modes(1, 0));
    bench.write(CONF0 + 0x24, modes(1, 0));
    pulses(2, both);
    bench.write(CTRL, 2);
    assert.deepEqual(pulses(1, both), [2]);
    bench.write(CTRL, 1);
    assert.deepEqual(pulses(1, both), [0]);
    bench.write(CTRL, 0);
    assert.deepEqual([pulses(1, both), bench.read(CNT + 12)], [[1], 5]);
  });

  it('neither counts nor costs events while gated', () => {
    bench.write(CONF0, modes(1, 0));
    bench.clearBits(0x3f4c0040, 1 << 10);
    bench.play(SIG, [5, 5, 5]);
    assert.equal(bench.advance(100), 0);
    bench.setBits(0x3f4c0040, 1 << 10);
    assert.deepEqual(pulses(1), [1]);
  });
});
