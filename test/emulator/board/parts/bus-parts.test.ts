import assert from 'node:assert/strict';
import { Ssd1306 } from '../../../../emulator/board/parts/ssd1306';
import { BusBench, DUPLEX, pattern, SPI2, type Transaction } from '../../../support/bus-bench';
import { PULL_UP } from '../../../support/pin-bench';

describe('the potentiometer', () => {
  it("divides the supply, and is loaded by the pad's pull-up", () => {
    const chip = new BusBench([{ type: 'potentiometer', id: 'knob', pin: 4, percent: 25 }]);
    const volts = () => chip.machine.board.net(4).volts!.toFixed(3);
    const turned = (percent: number) => (chip.machine.input({ kind: 'potentiometer', id: 'knob', percent }), volts());
    assert.deepEqual([volts(), turned(0), turned(100), turned(50)], ['0.825', '0.000', '3.300', '1.650']);
    chip.makeInput(4, PULL_UP);
    // 5 kilohms below, and above 5 in parallel with 45.
    assert.equal(volts(), ((3.3 * 5) / 9.5).toFixed(3));
  });
});

describe('the SPI flash', () => {
  function bench() {
    const chip = new BusBench([{ type: 'spi-flash', sck: 1, mosi: 2, miso: 3, cs: 4, wp: 5, hd: 6, sizeMB: 2 }]);
    chip.routeSpi(SPI2, { clk: 1, mosi: 2, miso: 3, cs: 4, wp: 5, hd: 6 });
    chip.setSpiDivider(SPI2, 2);
    const ask = (transaction: Transaction) => chip.transact(SPI2, transaction);
    const change = (transaction: Transaction) => [{ command: 0x06 }, transaction].forEach(ask);
    return { chip, ask, change };
  }

  it('gives its id in mode 0 and mode 3, in half and in full duplex', () => {
    const { chip, ask } = bench();
    assert.deepEqual(ask({ command: 0x9f, read: 3 }), [0xc8, 0x40, 0x15]);
    chip.setBits(SPI2 + 0x2c, 1 << 29);
    assert.deepEqual(ask({ write: [0x9f, 0, 0, 0], read: 4, user: DUPLEX }).slice(1), [0xc8, 0x40, 0x15]);
  });

  it('programs only when enabled, is busy meanwhile, and reads back on one, two and four lines', () => {
    const { chip, ask, change } = bench();
    const data = pattern(40);
    ask({ command: 0x02, address: [0x1f0, 24], write: [0] });
    change({ command: 0x32, address: [0x200, 24], write: data, user: 1 << 13 });
    assert.deepEqual(ask({ command: 0x05, read: 2 }), [3, 3]);
    chip.advance(200);
    const reads: Transaction[] = [
      { command: 0x03 },
      { command: 0x0b, dummy: 8 },
      { command: 0x3b, dummy: 8, ctrl: 1 << 14 },
      { command: 0x6b, dummy: 8, ctrl: 1 << 15 },
      { command: 0xbb, dummy: 4, ctrl: (1 << 14) | (1 << 5) },
      { command: 0xeb, dummy: 6, ctrl: (1 << 15) | (1 << 6) },
    ];
    for (const read of reads)
      assert.deepEqual(ask({ ...read, address: [0x1f0, 24], read: 56 }), [...Array(16).fill(0xff), ...data]);
    assert.deepEqual(chip.findings, []);
  });

  it('reads on past a page through DMA, erases, and goes back with a snapshot', () => {
    const { chip, ask, change } = bench();
    change({ command: 0x02, address: [0x12c, 24], write: [1, 2] });
    chip.advance(100);
    const [snapshot, into] = [chip.machine.save(), chip.list([400])];
    chip.startList(SPI2 + 0x54, into);
    ask({ command: 0x03, address: [0, 24], read: 302 });
    assert.deepEqual(chip.received(into).slice(299), [0xff, 1, 2]);
    change({ write: [0x20, 0, 0, 0] });
    chip.advance(50_000);
    const first = () => ask({ command: 0x03, address: [0x12c, 24], read: 1 })[0];
    assert.equal(first(), 0xff);
    chip.machine.restore(snapshot);
    assert.equal(first(), 1);
  });
});

describe('the SSD1306', () => {
  function bench(height: 32 | 64 = 64) {
    const chip = new BusBench([{ type: 'spi-ssd1306', id: 'oled', sck: 1, mosi: 2, cs: 4, dc: 5, reset: 6, height }]);
    chip.routeSpi(SPI2, { clk: 1, mosi: 2, cs: 4 });
    chip.makeOutput(6, 1);
    const send =
      (dc: number) =>
      (...write: number[]) => (chip.makeOutput(5, dc), chip.transact(SPI2, { write }));
    const { display } = chip.machine.board.part(Ssd1306, 'oled');
    const lit = () => display.picture.flatMap((row, y) => [...row.matchAll(/#/g)].map(({ index }) => `${index},${y}`));
    send(0)(0x8d, 0x14, 0xa1, 0xc8, 0xa8, height - 1, 0xaf);
    return { chip, command: send(0), data: send(1), lit, display };
  }

  it('fills its memory by pages, across a window, or down it', () => {
    const paged = bench();
    paged.command(0xb1, 0x0f, 0x17);
    paged.data(0x01, 0x80);
    assert.deepEqual(paged.lit(), ['127,8', '0,15']);
    for (const [mode, lit] of [
      [0, ['4,16', '5,17', '4,26']],
      [1, ['4,16', '5,18', '4,25']],
    ] as const) {
      const windowed = bench();
      windowed.command(0x20, mode, 0x21, 4, 5, 0x22, 2, 3);
      windowed.data(1, 2, 4);
      assert.deepEqual(windowed.lit(), lit);
    }
  });

  it('turns, shifts and inverts the picture', () => {
    const { command, data, lit } = bench(32);
    data(0x02);
    const after = (...bytes: number[]) => (command(...bytes), lit());
    assert.deepEqual([lit(), after(0x41), after(0x40, 0xc0)], [['0,1'], ['0,0'], ['0,30']]);
    command(0xa0);
    data(0x01);
    assert.deepEqual([lit(), after(0xa7).length, after(0xa5).length], [['0,30', '126,31'], 4094, 4096]);
  });

  it('is dark without its charge pump, and after a reset', () => {
    const { chip, command, data, lit, display } = bench();
    data(1);
    command(0x8d, 0x10);
    assert.deepEqual([display.power, lit()], ['no-pump', []]);
    chip.setLevel(6, 0);
    assert.equal(display.power, 'off');
  });
});
