import assert from 'node:assert/strict';
import { BusBench, DUPLEX, MISO, MOSI, pattern, SPI2, SPI3 } from '../../support/bus-bench';

/** The master is on GPIO1 to GPIO4, and the slave on GPIO11 to GPIO14. */
function wired(master: number, slave: number, user: number) {
  const chip = new BusBench([1, 2, 3, 4].map((pad) => ({ type: 'wire', pins: [pad, pad + 10] })));
  chip.write(slave + 0x18, user);
  chip.write(slave + 0x30, (1 << 30) | (1 << 9));
  chip.routeSpi(master, { clk: 1, mosi: 2, miso: 3, cs: 4 });
  chip.routeSpi(slave, { clk: 11, mosi: 12, miso: 13, cs: 14 });
  chip.clearBits(slave + 0x30, 1 << 4);
  chip.setSpiDivider(master, 2);
  return chip;
}

describe('the SPI slave', () => {
  for (const mode of [0, 1, 2, 3]) {
    for (const [master, slave, name] of [
      [SPI2, SPI3, 'SPI3'],
      [SPI3, SPI2, 'SPI2'],
    ] as const) {
      it(`exchanges data through DMA in mode ${mode}, as ${name}`, () => {
        const edge = Number(mode === 1 || mode === 2);
        const chip = wired(master, slave, DUPLEX | (edge << 8) | (edge << 5));
        chip.setBits(master + 0x2c, (mode >> 1) << 29);
        const sent = { [master]: pattern(700, 3), [slave]: pattern(700, 5000) };
        const lists = [master, slave].map((spi) => {
          const into = chip.list([400, 400]);
          chip.startList(spi + 0x54, into);
          chip.startList(spi + 0x50, chip.list([sent[spi].slice(0, 123), sent[spi].slice(123)]));
          return into;
        });
        chip.write(master + 0x18, DUPLEX | MOSI | MISO | (edge << 9));
        chip.write(master + 0x24, 700 * 8 - 1);
        chip.runSpi(master);
        assert.deepEqual(
          lists.map((list) => chip.received(list)),
          [sent[slave], sent[master]],
        );
        assert.deepEqual([chip.bits(slave + 0x40, 19, 0), chip.bits(slave + 0x30, 4), chip.probe(3)], [700, 1, 'z']);
        assert.deepEqual([chip.bits(slave + 0x5c, 10, 9), chip.findings], [0, []]);
      });
    }
  }

  it('oscillates, and says so, when its own output deselects it', () => {
    const chip = new BusBench([
      { type: 'wire', pins: [13, 14] },
      { type: 'resistor', pin: 14, pull: 'down' },
    ]);
    chip.fillSpiBuffer(SPI2, [255, 255, 255, 255]);
    chip.write(SPI2 + 0x18, DUPLEX);
    chip.routeSpi(SPI2, { clk: 11, mosi: 12, miso: 13, cs: 14 });
    chip.write(SPI2 + 0x30, 1 << 30);
    const levels = new Set(Array.from({ length: 8 }, () => (chip.advance(0.0125), chip.readPad(14))));
    assert.deepEqual([[...levels].sort(), chip.findings], [[0, 1], ['net-feedback']]);
  });

  it('goes on alike from a snapshot taken in mid-transfer', () => {
    const chip = wired(SPI2, SPI3, DUPLEX);
    chip.fillSpiBuffer(SPI2, pattern(64));
    chip.fillSpiBuffer(SPI3, pattern(64, 99));
    chip.write(SPI2 + 0x18, DUPLEX | MOSI | MISO);
    chip.write(SPI2 + 0x24, 511);
    chip.write(SPI2, 1 << 24);
    chip.advance(5);
    const snapshot = chip.machine.save();
    for (const each of [chip, chip, wired(SPI2, SPI3, DUPLEX)]) {
      each.machine.restore(snapshot);
      each.advance(20);
      assert.deepEqual([each.spiBuffer(SPI2, 64), each.spiBuffer(SPI3, 64)], [pattern(64, 99), pattern(64)]);
    }
  });

  it('follows a master that is bit-banged', () => {
    const chip = new BusBench();
    chip.write(SPI2 + 0x18, DUPLEX);
    chip.write(SPI2 + 0x30, 1 << 30);
    const put = (pad: number, level: number) => (chip.apply(pad, level as 0 | 1), chip.advance(1));
    [0, 0, 1].forEach((level, index) => put([1, 2, 4][index], level));
    chip.routeSpi(SPI2, { clk: 1, mosi: 2, miso: 3, cs: 4 });
    chip.fillSpiBuffer(SPI2, [0xb4]);
    put(4, 0);
    const answer = [0, 1, 1, 0, 1, 0, 0, 1].map((bit) => {
      put(2, bit);
      put(1, 1);
      const level = chip.probe(3);
      put(1, 0);
      return level;
    });
    put(4, 1);
    assert.deepEqual([answer.join(''), chip.spiBuffer(SPI2, 1)], ['10110100', [0x69]]);
  });

  describe('in half duplex', () => {
    it('lets the master write and read its buffer, on one line and on two', () => {
      const chip = wired(SPI2, SPI3, 0);
      chip.setBits(SPI3 + 0x40, 0xf << 20);
      chip.transact(SPI2, { command: 0x01, address: [5, 8], dummy: 8, write: [0xde, 0xad, 0x42] });
      assert.deepEqual([chip.spiBuffer(SPI3, 3, 5), chip.bits(SPI3 + 0x38, 24)], [[0xde, 0xad, 0x42], 1]);
      assert.deepEqual([chip.bits(SPI3 + 0x34, 31, 16), chip.bits(SPI3 + 0x40, 19, 0)], [0x0501, 3]);
      const dual = { command: 0x52, dummy: 4, read: 2, ctrl: (1 << 14) | (1 << 5) };
      assert.deepEqual(chip.transact(SPI2, { ...dual, address: [6, 8] }), [0xad, 0x42]);
      chip.transact(SPI2, { command: 0x3f });
      assert.deepEqual([chip.bits(SPI3 + 0x3c, 24), chip.bits(SPI3 + 0x34, 14), chip.findings], [1, 1, []]);
    });

    it('runs its lists across transactions, until commands 7 and 8 end them', () => {
      const chip = wired(SPI2, SPI3, 0);
      const into = chip.list([64]);
      chip.setBits(SPI3 + 0x4c, 1 << 18);
      chip.startList(SPI3 + 0x54, into);
      chip.startList(
        SPI3 + 0x50,
        chip.list(
          [
            [1, 2, 3, 4, 5],
            [6, 7],
          ],
          { eofEach: true },
        ),
      );
      const header = { address: [0, 8] as [number, number], dummy: 8 };
      for (const write of [[9, 8], [7]]) chip.transact(SPI2, { ...header, command: 3, write });
      assert.deepEqual(chip.received(into), []);
      chip.transact(SPI2, { command: 7 });
      const read = () => chip.transact(SPI2, { ...header, command: 4, read: 2 });
      assert.deepEqual(
        [chip.received(into), read(), read()],
        [
          [9, 8, 7],
          [1, 2],
          [3, 4],
        ],
      );
      chip.transact(SPI2, { command: 8 });
      assert.deepEqual([read(), chip.bits(SPI3 + 0x5c, 15, 11)], [[6, 7], 0b00110]);
    });
  });
});
