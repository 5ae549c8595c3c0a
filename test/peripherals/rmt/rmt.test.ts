import assert from 'node:assert/strict';
import fc from 'fast-check';
import { codes, PulseBench, widths } from '../../support/pulse-bench';
import { assertProperty } from '../../support/properties';

const BASE = 0x3f416000;
const [CONF0, CONF1, STATUS, ADDR, RAW, ENA, CLR, CARRIER, LIM, APB_CONF, SIM, REMOVE, RAM] = [
  0x10, 0x14, 0x30, 0x40, 0x50, 0x58, 0x5c, 0x60, 0x70, 0x80, 0x84, 0x8c, 0x400,
].map((offset) => BASE + offset);
const FIFO = 0x60016000;
const bits = (...numbers: number[]) => numbers.map((bit) => 1 << bit);
const [START, RX_EN, WR_RST, FIFO_RST, RX_OWNS, LOOP, FILTER] = bits(0, 1, 2, 4, 5, 6, 7);
const [FROM_APB, IDLE_HIGH, IDLE_EN, STOP] = bits(17, 18, 19, 20);
const [ONLY_DATA, CARRIER_EN, ON_HIGH] = bits(27, 28, 29);
const [TX_END, RX_END, ERR, THRESHOLD, LOOPED] = bits(0, 1, 2, 12, 16);
const [OWNER_ERR, FULL, EMPTY, WR_ERR, RD_ERR] = bits(23, 24, 25, 26, 27);
const SIG = 'RMT_SIG0';
const config = (divider: number, blocks = 1, idle = 100) => divider | (idle << 8) | (blocks << 24);

describe('RMT', () => {
  let bench: PulseBench;
  function setUp() {
    bench = new PulseBench();
    bench.write(APB_CONF, 1);
    bench.write(CONF0, config(1));
  }
  beforeEach(setUp);

  const load = (words: number[], first = 0) => words.forEach((word, n) => bench.write(RAM + (first + n) * 4, word));
  const ram = (count: number, first = 0) => Array.from({ length: count }, (_, n) => bench.read(RAM + (first + n) * 4));
  function send(words: number[], control = FROM_APB) {
    const edges = bench.record(SIG);
    load(words);
    bench.write(CONF1, control | START);
    return edges;
  }
  function flagsAfter(cycles: number, flags: number) {
    bench.advance(cycles - 1);
    assert.equal(bench.read(RAW) & flags, 0);
    bench.advance(1);
    assert.equal(bench.read(RAW) & flags, flags);
  }
  const squares = (count: number) => Array(count).fill(codes(1, 2, 0, 3));

  describe('sending', () => {
    it('gives each code its exact width, and interrupts at the end marker', () => {
      bench.write(CONF0, config(3));
      bench.write(ENA, TX_END);
      const edges = send([codes(1, 1, 0, 32767), codes(1, 7, 1, 2), codes(0, 4, 0, 0), codes(1, 9, 0, 9)]);
      assert.deepEqual([(bench.read(STATUS) >> 20) & 7, bench.read(CONF1) & START], [1, 0]);
      flagsAfter(3 * 32781, TX_END);
      assert.deepEqual(widths(edges), [3, 3 * 32767, 27]);
      assert.deepEqual([bench.isAsserted(50), (bench.read(STATUS) >> 20) & 7], [true, 0]);
    });

    it('divides by 256 for a divider of 0, and can count REF_TICK', () => {
      bench.write(CONF0, config(0));
      const edges = send([codes(1, 2, 0, 0)], 0);
      bench.advance(1e5);
      assert.deepEqual(edges, [0, 2 * 256 * 80]);
    });

    it("idles at the end marker's level, or at the one that is set", () => {
      send([codes(0, 5, 1, 0)]);
      bench.advance(10);
      assert.equal(bench.level(SIG), 1);
      bench.write(CONF1, IDLE_EN);
      assert.equal(bench.level(SIG), 0);
      bench.write(CONF1, IDLE_EN | IDLE_HIGH);
      assert.equal(bench.level(SIG), 1);
    });

    it('stops at once, and starts again from the first word', () => {
      const edges = send([codes(1, 10, 0, 10), codes(1, 50, 0, 0)], FROM_APB | IDLE_EN);
      bench.advance(25);
      bench.setBits(CONF1, STOP);
      bench.advance(75);
      assert.equal(bench.read(RAW), 0);
      bench.setBits(CONF1, START);
      bench.advance(100);
      assert.deepEqual(edges, [0, 10, 20, 25, 100, 110, 120, 170]);
    });

    it('borrows the blocks above its own', () => {
      bench.write(CONF0, config(1, 2));
      send([...squares(100), 0]);
      bench.advance(352);
      assert.equal((bench.read(STATUS) >> 10) & 511, 71);
      flagsAfter(148, TX_END);
    });

    it('fails at the end of its RAM, which for channel 3 is the end of all', () => {
      load(squares(256));
      bench.write(CONF0 + 24, config(1, 2));
      bench.write(CONF1 + 24, FROM_APB | START);
      flagsAfter(64 * 5, ERR << 9);
      assert.equal(bench.read(STATUS + 12) & EMPTY, EMPTY);
      assert.deepEqual(bench.findings, ['rmt-no-end-marker']);
    });

    it('wraps without a seam when each half is refilled at the threshold', () => {
      const lengths = Array.from({ length: 400 }, (_, index) => 1 + ((index * 7) % 13));
      const words = [...Array(200).keys()].map((n) => codes(1, lengths[2 * n], 0, lengths[2 * n + 1])).concat(0);
      bench.write(APB_CONF, 3);
      bench.write(LIM, 32);
      const edges = send(words.slice(0, 64));
      for (let next = 64; !(bench.read(RAW) & TX_END); bench.advance(7)) {
        if (!(bench.read(RAW) & THRESHOLD)) continue;
        bench.write(CLR, THRESHOLD);
        load(words.slice(next, next + 32), next % 64);
        next += 32;
      }
      assert.deepEqual(widths(edges), lengths.slice(0, -1));
    });

    it('sends a word that was rewritten before its turn, but not one that it has read', () => {
      const edges = send([codes(1, 10, 0, 10), codes(1, 10, 0, 0)]);
      bench.advance(5);
      load([codes(1, 1, 0, 1), codes(1, 30, 0, 0)]);
      bench.advance(100);
      assert.deepEqual(edges, [0, 10, 20, 50]);
    });

    it('counts loops, and ends after the present one when told to', () => {
      bench.write(LIM, (1 << 19) | (5 << 9));
      const edges = send([codes(1, 2, 0, 3), codes(1, 4, 0, 1), 0], FROM_APB | LOOP);
      flagsAfter(50, LOOPED);
      bench.advance(1020);
      bench.write(CLR, LOOPED);
      flagsAfter(30, LOOPED);
      bench.advance(20);
      bench.setBits(LIM, 1 << 20);
      bench.write(CLR, LOOPED);
      flagsAfter(50, LOOPED);
      bench.advance(3);
      bench.clearBits(CONF1, LOOP);
      flagsAfter(7, TX_END);
      assert.deepEqual(widths(edges), Array(118).fill([2, 3, 4, 1]).flat().slice(0, -1));
    });

    it('needs no events for an endless loop that nothing listens to', () => {
      load([codes(1, 1, 0, 1), 0]);
      bench.write(CONF1, FROM_APB | LOOP | START);
      bench.advance(1000);
      assert.equal(bench.advance(80e6), 0);
      bench.setBits(CONF1, IDLE_EN);
      assert.equal(bench.level(SIG), 1);
      bench.advance(1);
      assert.equal(bench.level(SIG), 0);
    });

    it('sends the same loop however often its registers are written meanwhile', () => {
      const code = fc.tuple(fc.integer({ min: 0, max: 1 }), fc.integer({ min: 1, max: 6 }));
      const pauses = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 8 });
      const property = fc.property(
        fc.array(code, { minLength: 1, maxLength: 7 }),
        pauses,
        fc.nat(9),
        (list, waits, limit) => {
          setUp();
          bench.write(LIM, limit | (1 << 19) | (3 << 9));
          const flat = [...list.flat(), 0, 0, 0, 0];
          const words = [...Array((list.length >> 1) + 1).keys()].map((n) =>
            codes(flat[4 * n], flat[4 * n + 1], flat[4 * n + 2], flat[4 * n + 3]),
          );
          const edges = send(words, FROM_APB | LOOP);
          for (const wait of waits) {
            bench.advance(wait);
            bench.write(CLR, wait % 2 ? -1 : 0);
          }
          const levels = list.flatMap(([level, period]) => Array(period).fill(level));
          const levelAt = (time: number) => (time < 0 ? 0 : levels[time % levels.length]);
          assert.deepEqual(
            edges,
            [...Array(bench.now + 1).keys()].filter((time) => levelAt(time) !== levelAt(time - 1)),
          );
        },
      );
      assertProperty(property, { numRuns: 60 });
    });

    it('puts the carrier on the chosen level, and on idle if asked', () => {
      bench.write(CARRIER, (1 << 16) | 2);
      bench.write(CONF0, config(5) | CARRIER_EN | ON_HIGH | ONLY_DATA);
      const edges = send([codes(1, 2, 0, 2), codes(1, 1, 0, 0)]);
      bench.advance(50);
      assert.deepEqual(edges, [0, 2, 5, 7, 20, 22]);
      bench.write(CONF0, config(5) | CARRIER_EN);
      bench.advance(9);
      assert.deepEqual(edges.slice(6), [50, 52, 55, 57]);
    });

    it('starts a group together once its last channel is started', () => {
      bench.write(SIM, 0x15);
      bench.write(CONF0 + 16, config(1));
      load([codes(1, 8, 0, 0)], 128);
      const other = bench.record('RMT_SIG2');
      const edges = send([codes(1, 5, 0, 0)]);
      bench.advance(40);
      bench.write(CONF1 + 16, FROM_APB | START);
      bench.advance(40);
      assert.deepEqual(
        [edges, other],
        [
          [40, 45],
          [40, 48],
        ],
      );
    });

    it("flags sending from the receiver's RAM, but goes on", () => {
      send([codes(1, 5, 0, 0)], FROM_APB | RX_OWNS);
      bench.advance(5);
      assert.deepEqual([bench.read(STATUS) & OWNER_ERR, bench.read(RAW)], [OWNER_ERR, TX_END]);
    });
  });

  describe('receiving', () => {
    function receive(pulses: number[], control = RX_OWNS) {
      bench.write(CONF1, FROM_APB | RX_EN | control);
      bench.advance(1001);
      bench.play(SIG, pulses);
    }

    it('measures from the first edge until more than the idle threshold passes', () => {
      bench.write(CONF0, config(4));
      receive([4, 400, 28]);
      flagsAfter(432 + 404, RX_END);
      assert.deepEqual(ram(2), [codes(1, 1, 0, 100), codes(1, 7, 0, 0)]);
      assert.equal(bench.read(STATUS) & 511, 2);
    });

    it('gives the end marker a word of its own after an even number of codes', () => {
      load([-1, -1]);
      receive([5, 6]);
      bench.advance(200);
      assert.deepEqual([ram(2), bench.read(STATUS) & 511], [[codes(1, 5, 0, 6), codes(1, 0, 0, 0)], 2]);
    });

    it('heeds an idle threshold that is lowered meanwhile', () => {
      receive([5]);
      bench.advance(15);
      bench.write(CONF0, config(1, 1, 20));
      flagsAfter(11, RX_END);
    });

    it('filters in APB cycles, whatever the divider', () => {
      bench.write(CONF0, config(2));
      receive([20, 9, 21, 10, 30], RX_OWNS | FILTER | (10 << 8));
      bench.advance(500);
      assert.deepEqual(ram(2), [codes(1, 25, 0, 5), codes(1, 15, 0, 0)]);
    });

    it('removes a carrier', () => {
      bench.write(CONF0, config(1) | CARRIER_EN | ON_HIGH);
      bench.write(REMOVE, (1 << 16) | 2);
      receive([2, 3, 2, 3, 2, 40, 2, 3, 2]);
      bench.advance(500);
      assert.deepEqual(ram(2), [codes(1, 12, 0, 40), codes(1, 7, 0, 0)]);
    });

    it("fails when its RAM is full, spares the next channel's, and still ends", () => {
      receive(Array(141).fill(3));
      bench.advance(1000);
      assert.deepEqual([bench.read(RAW), bench.read(STATUS)], [ERR | RX_END, FULL | 64]);
      assert.deepEqual(ram(2, 63), [codes(1, 3, 0, 3), 0]);
      bench.setBits(CONF1, WR_RST);
      assert.equal(bench.read(STATUS), 0);
    });

    it("does not write to the transmitter's RAM", () => {
      receive([5], 0);
      bench.advance(200);
      assert.deepEqual([ram(1), bench.read(STATUS), bench.read(RAW) & ERR], [[0], OWNER_ERR, ERR]);
      assert.deepEqual(bench.findings, ['rmt-ram-not-owned']);
    });
  });

  describe('RAM', () => {
    it('is reached through a FIFO port unless that is masked', () => {
      bench.write(APB_CONF, 0);
      for (const word of [11, 22]) bench.write(FIFO + 4, word);
      assert.equal(bench.backbone.bus.peripherals.peek(FIFO + 4), 11);
      assert.deepEqual([bench.read(FIFO + 4), bench.read(ADDR + 4)], [11, (65 << 10) | 66]);
      assert.deepEqual(bench.findings, []);
      load([33], 64);
      bench.write(APB_CONF, 1);
      assert.deepEqual([ram(2, 64), bench.findings], [[11, 22], ['rmt-ram-access-mode']]);
    });

    it('flags a FIFO that runs past the end, until it is reset', () => {
      bench.write(APB_CONF, 0);
      for (let word = 0; word < 65; word++) bench.write(FIFO, bench.read(FIFO));
      assert.deepEqual([bench.read(STATUS), bench.read(RAW)], [WR_ERR | RD_ERR, ERR]);
      bench.setBits(CONF1, FIFO_RST);
      assert.deepEqual([bench.read(STATUS), bench.read(ADDR)], [0, 0]);
    });

    it('loses its contents when powered down', () => {
      load([1]);
      bench.write(APB_CONF, 9);
      load([2], 1);
      bench.write(APB_CONF, 1);
      assert.deepEqual(ram(2), [0, 0]);
    });
  });
});
