import assert from 'node:assert/strict';
import { BusBench, DUPLEX, MISO, MOSI, pattern, SPI2, SPI3 } from '../../support/bus-bench';
import { INPUT, muxOf } from '../../support/pin-bench';

const PADS = { clk: 1, mosi: 2, miso: 3, cs: 4 };

function bench({ looped = false, spi = SPI2, pads = PADS as Record<string, number> } = {}) {
  const chip = new BusBench(looped ? [{ type: 'wire', pins: [2, 3] }] : []);
  chip.routeSpi(spi, pads);
  chip.setSpiDivider(spi, 8);
  chip.advance(1);
  return { chip, clk: chip.analyse(1), mosi: chip.analyse(2), cs: chip.analyse(4) };
}

const gaps = (times: number[]) => [...new Set(times.slice(1).map((time, index) => time - times[index]))];

describe('the SPI master', () => {
  it('sends the command, the address, the dummy cycles and the data on an even clock', () => {
    const { chip, clk, mosi, cs } = bench();
    chip.transact(SPI2, { command: 0x9a, address: [0x123, 12], dummy: 3, write: [0xc5] });
    assert.equal(mosi.at(clk.edges(1)), '10011010' + '000100100011' + '000' + '11000101');
    assert.deepEqual(gaps(clk.edges()), [48]);
    assert.equal(cs.at(clk.edges()), '0'.repeat(62));
    assert.deepEqual([chip.probe(4), chip.bits(SPI2 + 0x30, 4), chip.bits(SPI2 + 0x30, 26, 23)], [1, 1, 1]);
    assert.ok(chip.isAsserted(33));
    chip.clearBits(SPI2 + 0x30, 1 << 4);
    assert.ok(!chip.isAsserted(33));
  });

  for (const [mode, idle, outEdge, samplesOn] of [
    [0, 0, 0, 1],
    [1, 0, 1, 0],
    [2, 1, 1, 0],
    [3, 1, 0, 1],
  ]) {
    it(`rests its clock and changes its data as mode ${mode} has it`, () => {
      const { chip } = bench({ looped: true });
      chip.setBits(SPI2 + 0x2c, idle << 29);
      chip.advance(1);
      const [clk, mosi] = [chip.analyse(1), chip.analyse(2)];
      chip.advance(1);
      const read = chip.transact(SPI2, { write: [0xa5, 0x3c], read: 2, user: DUPLEX | (outEdge << 9) });
      assert.deepEqual([read, chip.probe(1)], [[0xa5, 0x3c], idle]);
      assert.equal(mosi.at(clk.edges(samplesOn)), '1010010100111100');
      assert.deepEqual(
        mosi.edges().filter((time) => clk.edges(samplesOn).includes(time)),
        [],
      );
    });
  }

  it('takes the bit order, the byte order and the high part of the buffer', () => {
    const { chip, clk, mosi } = bench({ looped: true });
    assert.deepEqual(chip.transact(SPI2, { write: [0x01], read: 1, user: DUPLEX, ctrl: 1 << 26 }), [0x80]);
    chip.transact(SPI2, { write: [1, 2, 3, 4], read: 4, user: DUPLEX | (1 << 11) | (1 << 24) });
    assert.deepEqual(chip.spiBuffer(SPI2, 4, 32), [4, 3, 2, 1]);
    assert.equal(mosi.at(clk.edges(1)).slice(0, 16), '10000000' + '00000100');
  });

  it('times chip select, keeps it on request, and rests the clock in an idle dummy phase', () => {
    const { chip, clk, cs } = bench();
    chip.write(SPI2 + 0x10, (3 << 13) | 1);
    chip.transact(SPI2, { command: 0, dummy: 4, write: [0], user: (1 << 7) | (1 << 6) | (1 << 26) });
    const [edges, [fell, rose]] = [clk.edges(), cs.edges()];
    assert.deepEqual([edges.length, edges[0] - fell, edges[16] - edges[15], rose - edges[31]], [32, 240, 432, 336]);
    chip.setBits(SPI2 + 0x2c, 1 << 30);
    chip.transact(SPI2, { write: [0] });
    chip.clearBits(SPI2 + 0x2c, 1 << 30);
    assert.equal(chip.probe(4), 0);
    chip.transact(SPI2, { write: [0] });
    assert.equal(cs.edges().length, 4);
  });

  it('spreads quad data over MOSI, MISO, WP and HD', () => {
    const { chip, clk } = bench({ pads: { ...PADS, wp: 5, hd: 6 } });
    const lines = [6, 5, 3, 2].map((pad) => chip.analyse(pad));
    chip.transact(SPI2, { write: [0x84, 0x21], user: 1 << 13 });
    assert.deepEqual(
      lines.map((line) => line.at(clk.edges(1))),
      ['1000', '0100', '0010', '0001'],
    );
    assert.equal(chip.probe(3), 'z');
  });

  it('reaches its pins through IO MUX, and no others', () => {
    const chip = new BusBench([{ type: 'wire', pins: [11, 13] }]);
    assert.deepEqual(chip.transact(SPI2, { write: [0x5a], read: 1, user: DUPLEX }), [0]);
    for (const pad of [11, 12, 13]) chip.write(muxOf(pad), (4 << 12) | INPUT);
    assert.deepEqual(chip.transact(SPI2, { write: [0x5a], read: 1, user: DUPLEX }), [0x5a]);
  });

  for (const [name, spi, source] of [
    ['SPI2', SPI2, 57],
    ['SPI3', SPI3, 58],
  ] as const) {
    it(`loops a list back through ${name}'s DMA, and then the buffer again`, () => {
      const { chip } = bench({ looped: true, spi });
      const data = pattern(1001);
      const [out, into] = [chip.list([data.slice(0, 300), data.slice(300)]), chip.list([600, 600])];
      chip.write(spi + 0x14, 1 << 31);
      chip.startList(spi + 0x54, into);
      chip.startList(spi + 0x50, out);
      chip.write(spi + 0x58, 1 << 5);
      chip.write(spi + 0x18, DUPLEX | MOSI | MISO);
      chip.write(spi + 0x24, 1001 * 8 - 1);
      chip.runSpi(spi);
      assert.deepEqual(chip.received(into), data);
      assert.deepEqual(
        [chip.read(spi + 0x5c), chip.read(spi + 0x6c), chip.read(spi + 0x80)],
        [0x1e8, into + 12, out + 12],
      );
      assert.ok(chip.isAsserted(source));
      assert.deepEqual(chip.transact(spi, { write: [7], read: 1, user: DUPLEX }), [7]);
      assert.deepEqual(chip.findings, []);
    });
  }

  it('flags data that has no room, and data that is not there', () => {
    const { chip } = bench({ looped: true });
    const into = chip.list([4]);
    chip.startList(SPI2 + 0x54, into);
    chip.startList(SPI2 + 0x50, chip.list([[1, 2]]));
    chip.transact(SPI2, { write: pattern(8), read: 8, user: DUPLEX });
    assert.deepEqual(
      [chip.received(into), chip.bits(SPI2 + 0x5c, 10, 9), chip.bits(SPI2 + 0x5c, 0)],
      [[1, 2, 0, 0], 3, 1],
    );
  });

  it('waits while its clock is gated, and loses no bit', () => {
    const { chip } = bench({ looped: true });
    chip.fillSpiBuffer(SPI2, pattern(16));
    chip.write(SPI2 + 0x18, DUPLEX | MOSI | MISO | (1 << 24));
    chip.write(SPI2 + 0x24, 127);
    chip.write(SPI2, 1 << 24);
    chip.advance(3.33);
    chip.clearBits(0x3f4c0040, 1 << 6);
    chip.advance(100);
    chip.setBits(0x3f4c0040, 1 << 6);
    assert.deepEqual([chip.bits(SPI2, 24, 24), chip.bits(SPI2 + 0x44, 3, 0)], [1, 5]);
    chip.advance(10);
    assert.deepEqual(chip.spiBuffer(SPI2, 16, 32), pattern(16));
  });

  it('copies from memory to memory, and moves nothing with the DMA clock gated', () => {
    for (const isGated of [false, true]) {
      const { chip } = bench();
      const into = chip.list([100, 100]);
      if (isGated) chip.clearBits(0x3f4c0040, 1 << 22);
      chip.setBits(SPI2 + 0x4c, 1 << 13);
      chip.startList(SPI2 + 0x54, into);
      chip.startList(SPI2 + 0x50, chip.list([pattern(150)]));
      chip.advance(5);
      assert.deepEqual(
        [chip.received(into), chip.findings],
        isGated ? [[], ['block-clock-gated']] : [pattern(150), []],
      );
    }
  });
});
