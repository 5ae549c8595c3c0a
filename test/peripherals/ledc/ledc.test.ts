import assert from 'node:assert/strict';
import { PulseBench, widths } from '../../support/pulse-bench';

const BASE = 0x3f419000;
const [CONF0, HPOINT, DUTY, CONF1, DUTY_R] = [0, 4, 8, 12, 16].map((offset) => BASE + offset);
const [TIMER, VALUE, RAW, ST, ENA, CLR, CONF] = [0xa0, 0xa4, 0xc0, 0xc4, 0xc8, 0xcc, 0xd0].map((at) => BASE + at);
const [OUT_EN, IDLE_HIGH, PARA_UP, OVF_CNT_EN, OVF_CNT_RESET] = [2, 3, 4, 15, 16].map((bit) => 1 << bit);
const [PAUSE, RST, REF_TICK, TIMER_UP] = [22, 23, 24, 25].map((bit) => 1 << bit);
const [FADE_END, OVF_CNT] = [1 << 4, 1 << 12];
const SIG = 'LEDC_LS_SIG0';
const SOURCE = 45;

describe('LEDC', () => {
  let bench: PulseBench;
  beforeEach(() => {
    bench = new PulseBench();
    bench.write(CONF, 1);
  });

  const timer = (divider: number, bits: number, more = 0) =>
    bench.write(TIMER, TIMER_UP | more | ((divider * 256) << 4) | bits);
  function channel(duty: number, hpoint = 0, more = 0) {
    bench.write(HPOINT, hpoint);
    bench.write(DUTY, duty * 16);
    bench.write(CONF0, OUT_EN | PARA_UP | more);
  }
  /** Starts a PWM now, and records from before its first edge. */
  function start(divider: number, bits: number, duty: number, hpoint = 0) {
    const edges = bench.record(SIG);
    timer(divider, bits);
    channel(duty, hpoint);
    return edges;
  }
  const fade = (up: number, steps: number, cycles: number, scale: number) =>
    bench.write(CONF1, (1 << 31) | (up << 30) | (steps << 20) | (cycles << 10) | scale);
  const highTimes = (edges: number[]) => widths(edges).filter((_, index) => index % 2 === 0);

  it('rises at the phase point and falls a duty later, from the next overflow', () => {
    const edges = start(2, 4, 5, 3);
    bench.advance(96);
    assert.deepEqual(edges, [38, 48, 70, 80]);
  });

  it('carries a pulse over the overflow', () => {
    const edges = start(1, 4, 6, 14);
    bench.advance(64);
    assert.deepEqual(edges.slice(2), [30, 36, 46, 52, 62]);
  });

  it('is flat at a duty of none and of all', () => {
    const edges = start(1, 4, 0);
    bench.advance(100);
    channel(16);
    bench.advance(1000);
    assert.deepEqual(edges, [112]);
  });

  it('makes 5 kHz from a 10.8 divider and 13 bits', () => {
    const edges = start(500 / 256, 13, 4096);
    bench.advance(16000 * 3);
    assert.deepEqual(edges, [16000, 24000, 32000, 40000, 48000]);
  });

  it('divides B of 256 counts by A + 1, evenly spread', () => {
    const edges = start(3 + 64 / 256, 1, 1);
    bench.advance(2000);
    const counts = widths(edges).slice(0, 512);
    assert.equal(counts.filter((width) => width === 4).length, 128);
    assert.equal(counts.filter((width) => width === 3).length, 384);
    assert.ok(counts.slice(4).every((width, index) => width === counts[index]));
  });

  it('lengthens as many of 16 pulses as the fraction of the duty says', () => {
    const edges = start(1, 4, 6 + 5 / 16);
    bench.advance(16 * 40);
    const pulses = highTimes(edges).slice(3, 19).sort();
    assert.deepEqual(pulses, [...Array(11).fill(6), ...Array(5).fill(7)]);
  });

  it('ignores new settings until PARA_UP, and then until the overflow', () => {
    const edges = start(1, 4, 4);
    bench.advance(18);
    bench.write(DUTY, 8 * 16);
    bench.write(TIMER, (512 << 4) | 5);
    bench.advance(16);
    bench.setBits(CONF0, PARA_UP);
    bench.setBits(TIMER, TIMER_UP);
    assert.equal(bench.read(DUTY_R), 4 * 16);
    bench.advance(100);
    assert.deepEqual(edges, [16, 20, 32, 36, 48, 64, 112, 128]);
    assert.equal(bench.read(DUTY_R), 8 * 16);
  });

  it('shows no sliver of a pulse when the duty goes to zero', () => {
    const edges = start(1, 4, 4);
    bench.advance(18);
    channel(0);
    bench.advance(100);
    assert.deepEqual(edges, [16, 20]);
  });

  it('counts, pauses and resets', () => {
    timer(4, 10);
    bench.advance(4 * 1030);
    assert.equal(bench.read(VALUE), 6);
    bench.setBits(TIMER, PAUSE);
    bench.advance(400);
    assert.equal(bench.read(VALUE), 6);
    bench.clearBits(TIMER, PAUSE);
    bench.advance(8);
    assert.equal(bench.read(VALUE), 8);
    bench.setBits(TIMER, RST);
    bench.advance(400);
    assert.equal(bench.read(VALUE), 0);
    bench.clearBits(TIMER, RST);
    bench.advance(12);
    assert.equal(bench.read(VALUE), 3);
  });

  for (const [name, select, tick, counts] of [
    ['no clock', 0, 0, 0],
    ['APB_CLK', 1, 0, 8000],
    ['RTC8M_CLK', 2, 0, 850],
    ['XTAL_CLK', 3, 0, 4000],
    ['REF_TICK', 1, REF_TICK, 100],
  ] as const) {
    it(`counts ${counts} in 100 us from ${name}`, () => {
      bench.backbone.clocks.configure({ digitalRtc8mOn: true });
      bench.write(CONF, select);
      timer(1, 14, tick);
      bench.advance(8000.5);
      assert.equal(bench.read(VALUE), counts);
    });
  }

  it('follows APB_CLK when that changes', () => {
    const edges = start(1, 4, 8);
    bench.advance(32);
    bench.write(0x3f4c008c, 0);
    bench.advance(48);
    assert.deepEqual(edges, [16, 24, 32, 48, 64, 80]);
  });

  it('fades in steps and then interrupts', () => {
    bench.write(ENA, FADE_END);
    fade(1, 3, 2, 2);
    const edges = start(1, 4, 3);
    bench.advance(16 * 7 - 1);
    assert.equal(bench.isAsserted(SOURCE), false);
    bench.advance(1);
    assert.equal(bench.isAsserted(SOURCE), true);
    bench.advance(16 * 3);
    assert.deepEqual(highTimes(edges), [3, 3, 5, 5, 7, 7, 9, 9, 9]);
    assert.equal(bench.read(DUTY_R), 9 * 16);
    bench.write(CLR, FADE_END);
    bench.advance(1000);
    assert.equal(bench.isAsserted(SOURCE), false);
  });

  it('fades down to nothing', () => {
    fade(0, 2, 1, 4);
    const edges = start(1, 4, 8);
    bench.advance(200);
    assert.deepEqual(edges, [16, 24, 32, 36]);
    assert.equal(bench.read(RAW) & FADE_END, FADE_END);
  });

  it('flags each overflow, and interrupts if that is enabled', () => {
    timer(1, 8);
    bench.advance(255);
    assert.equal(bench.read(RAW), 0);
    bench.advance(1);
    assert.deepEqual([bench.read(RAW), bench.read(ST)], [1, 0]);
    bench.write(CLR, 1);
    bench.write(ENA, 1);
    bench.advance(255);
    assert.equal(bench.isAsserted(SOURCE), false);
    bench.advance(1);
    assert.deepEqual([bench.isAsserted(SOURCE), bench.read(ST)], [true, 1]);
  });

  for (const enabled of [0, OVF_CNT]) {
    it(`counts OVF_NUM + 1 overflows, ${enabled ? 'with' : 'without'} the interrupt`, () => {
      const flag = () => bench.read(enabled ? ST : RAW) & OVF_CNT;
      const expectAfter = (cycles: number) => {
        bench.write(CLR, OVF_CNT);
        bench.advance(cycles - 1);
        assert.equal(flag(), 0);
        bench.advance(1);
        assert.equal(flag(), OVF_CNT);
      };
      bench.write(ENA, enabled);
      channel(1, 0, OVF_CNT_EN | (4 << 5));
      timer(1, 4);
      expectAfter(5 * 16);
      bench.advance(1002 * 16);
      expectAfter(3 * 16);
      bench.advance(2 * 16);
      bench.setBits(CONF0, OVF_CNT_RESET);
      expectAfter(5 * 16);
    });
  }

  it('rests at the idle level while disabled', () => {
    const edges = start(1, 4, 4);
    bench.advance(24);
    bench.write(CONF0, IDLE_HIGH | PARA_UP);
    bench.advance(100);
    assert.deepEqual([edges, bench.level(SIG)], [[16, 20, 32], 1]);
  });

  it('gives each channel its own timer and output', () => {
    const edges = bench.record('LEDC_LS_SIG7');
    bench.write(BASE + 0xb8, TIMER_UP | (768 << 4) | 2);
    bench.write(BASE + 0x94, 16);
    bench.write(BASE + 0x8c, OUT_EN | PARA_UP | 3);
    bench.advance(30);
    assert.deepEqual(edges, [12, 15, 24, 27]);
  });

  it('needs no events for a 40 MHz PWM that nothing listens to', () => {
    timer(1, 1);
    channel(1);
    bench.advance(10);
    assert.equal(bench.advance(80e6), 0);
    assert.deepEqual([bench.level(SIG), bench.read(RAW)], [1, 1]);
    bench.advance(1);
    assert.equal(bench.level(SIG), 0);
  });

  it('freezes while gated, and goes low in reset', () => {
    const edges = start(1, 4, 8);
    bench.advance(18);
    bench.clearBits(0x3f4c0040, 1 << 11);
    bench.advance(100);
    bench.setBits(0x3f4c0040, 1 << 11);
    bench.advance(16);
    bench.setBits(0x3f4c0048, 1 << 11);
    bench.advance(100);
    assert.deepEqual(edges, [16, 124, 132, 134]);
  });

  it('reports a divider below one', () => {
    timer(0.5, 8);
    assert.equal(bench.advance(1000), 0);
    assert.deepEqual(bench.findings, ['ledc-divider-below-one']);
  });

  it('stops at the next overflow when a running timer is given a divider below one', () => {
    timer(1, 4);
    bench.advance(40);
    timer(0, 4);
    bench.advance(40);
    bench.write(CLR, 1);
    bench.write(ENA, 1);
    bench.advance(40);
    assert.deepEqual([bench.read(VALUE), bench.read(RAW) & 1], [0, 0]);
  });
});
