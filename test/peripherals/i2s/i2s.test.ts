import assert from 'node:assert/strict';
import { BusBench, pattern } from '../../support/bus-bench';
import { outSelectOf } from '../../support/pin-bench';

const I2S = 0x3f40f000;
const [CONF, RAW, OUT_LINK, IN_LINK] = [0x08, 0x0c, 0x30, 0x34].map((offset) => I2S + offset);
const [TX_START, RX_START, TX_SLAVE, RX_SLAVE, LOOPBACK] = [1 << 4, 1 << 5, 1 << 6, 1 << 7, 1 << 20];
/** Each for both directions. */
const [RIGHT_FIRST, PHILIPS, SHORT_SYNC, IN_ORDER, MONO] = [3 << 8, 3 << 10, 3 << 12, 3 << 16, 3 << 24];

/** BCK is on GPIO1 at 2 MHz, WS on GPIO2 and the data on GPIO3. Both sides can read them. */
function bench({ bits = 16, master = 'tx' } = {}) {
  const chip = new BusBench();
  chip.setBits(0x3f4c0040, 1 << 4);
  chip.write(I2S + 0xac, (2 << 21) | 10);
  chip.write(I2S + 0xb0, (bits << 18) | (bits << 12) | (8 << 6) | 8);
  (master === 'tx' ? [23, 25, 166] : [27, 28, 166]).forEach((signal, index) =>
    chip.write(outSelectOf(1 + index), signal),
  );
  for (const [signal, pad] of [
    [23, 1],
    [27, 1],
    [25, 2],
    [28, 2],
    [158, 3],
  ])
    chip.routeIn(signal, pad);
  return chip;
}

const samples = (...values: number[]) => values.flatMap((value) => [value & 0xff, value >> 8]);

/** WS and the data at each rising edge of BCK, after the two cycles that lead in. */
function sent(conf: number, data: number[], channelMode = 0) {
  const chip = bench();
  const [bck, ws, line] = [1, 2, 3].map((pad) => chip.analyse(pad));
  chip.write(I2S + 0x2c, channelMode);
  chip.write(I2S + 0xa0, 1 << 8);
  chip.startList(OUT_LINK, chip.list([data]));
  chip.write(CONF, conf | TX_START);
  chip.advance(80);
  const edges = bck.edges(1).slice(2);
  const words = line
    .at(edges)
    .match(/.{16}/g)!
    .map((word) => parseInt(word, 2));
  return { chip, ws: ws.at(edges), words };
}

describe('I2S', () => {
  it('sends Philips frames: WS is low for the left sample, and changes a clock early', () => {
    const { chip, ws, words } = sent(PHILIPS | IN_ORDER, samples(0x8001, 0x1234, 3, 4));
    assert.deepEqual(words, [0x8001, 0x1234, 3, 4]);
    assert.equal(ws.slice(0, 32), `${'0'.repeat(15)}${'1'.repeat(16)}0`);
    assert.deepEqual([chip.bits(I2S + 0xbc, 0), chip.read(RAW)], [1, (1 << 16) | (1 << 12) | (1 << 11) | (1 << 5)]);
  });

  it('aligns the first bit with WS, or puts a pulse before the frame', () => {
    assert.equal(sent(IN_ORDER, samples(1, 2)).ws, '0'.repeat(16) + '1'.repeat(16));
    assert.equal(sent(IN_ORDER | SHORT_SYNC | RIGHT_FIRST, samples(1, 2)).ws, `${'0'.repeat(31)}1`);
  });

  it("fills the slots as the table in ESP-IDF's guide has it", () => {
    const words = (conf: number, mode: number) =>
      sent(conf | PHILIPS | IN_ORDER, samples(1, 2, 3, 4), mode).words.slice(0, 4);
    assert.deepEqual(
      [4, 3, 1].map((mode) => words(MONO, mode)),
      [
        [1, 0, 2, 0],
        [0, 1, 0, 2],
        [1, 1, 2, 2],
      ],
    );
    assert.deepEqual(
      [2, 1].map((mode) => words(0, mode)),
      [
        [1, 1, 3, 3],
        [2, 2, 4, 4],
      ],
    );
  });

  it('divides its master clock by a fraction', () => {
    const chip = bench();
    chip.write(outSelectOf(4), 251);
    chip.write(I2S + 0xac, (2 << 21) | (16 << 14) | (1 << 8) | 39);
    chip.write(CONF, TX_START);
    const hz = (pad: number) => Math.round(960e6 / chip.machine.board.net(pad).wire.waveform.period);
    assert.deepEqual([4, 1, 2].map(hz), [4_096_000, 512_000, 16_000]);
  });

  const roles = { 'a slave receiver': RX_SLAVE, 'a slave transmitter': TX_SLAVE, 'shared clocks': RX_SLAVE | LOOPBACK };
  for (const [name, role] of Object.entries(roles)) {
    it(`loops every format back, with ${name}`, () => {
      for (const [bits, format] of [
        [16, PHILIPS],
        [8, 0],
        [24, PHILIPS | RIGHT_FIRST],
        [32, SHORT_SYNC],
        [16, MONO],
      ]) {
        const chip = bench({ bits, master: role === TX_SLAVE ? 'rx' : 'tx' });
        const [data, into] = [pattern(600), chip.list([300, 300])];
        chip.write(I2S + 0x24, 300);
        chip.write(I2S + 0x14, 1 << 9);
        chip.startList(IN_LINK, into);
        chip.startList(OUT_LINK, chip.list([data.slice(0, 100), data.slice(100)]));
        chip.write(CONF, format | role | IN_ORDER | TX_START | RX_START);
        chip.advance((format === MONO ? 4800 : 2400) + 2);
        assert.deepEqual(chip.received(into), data, `${bits} bits in format ${format}`);
        assert.deepEqual([chip.read(I2S + 0x3c), chip.isAsserted(35), chip.findings], [into + 12, true, []]);
      }
    });
  }

  it('goes round a ring at the sample rate, and keeps one of the two samples', () => {
    const chip = bench();
    const into = chip.list([8, 8], { isRing: true });
    chip.write(I2S + 0x2c, 1 << 3);
    chip.write(I2S + 0x24, 8);
    chip.startList(IN_LINK, into);
    chip.startList(OUT_LINK, chip.list([samples(1, 2), samples(3, 4)], { isRing: true, eofEach: true }));
    chip.write(CONF, PHILIPS | IN_ORDER | (1 << 25) | RX_SLAVE | TX_START | RX_START);
    chip.advance(2);
    const ends = Array.from({ length: 40 }, () => (chip.advance(64), chip.read(I2S + 0x3c) - into));
    assert.deepEqual(
      ends,
      ends.map((_, index) => (index % 2) * 12),
    );
    assert.deepEqual(chip.received(into), samples(2, 4, 2, 4, 2, 4, 2, 4));
  });

  it('lets start-up code at it while it is gated, and names the parallel modes', () => {
    const gated = new BusBench();
    gated.write(I2S + 0xac, 1 << 21);
    const chip = bench();
    chip.write(I2S + 0xa8, (1 << 5) | 1);
    chip.write(CONF, RX_START);
    assert.deepEqual([gated.findings, chip.findings], [[], []]);
    chip.startList(OUT_LINK, chip.list([[1, 2, 3, 4]]));
    chip.write(CONF, TX_START);
    assert.deepEqual(chip.findings, ['not-modelled']);
  });
});
