import assert from 'node:assert/strict';
import { range, SerialBench } from '../../support/serial-bench';

const BASE = 0x3f4c_3000;
const [INT_RAW, INT_ENA, INT_CLR, OUT_LINK, IN_LINK, CONF] = [0x00, 0x08, 0x0c, 0x10, 0x14, 0x3c].map(
  (each) => BASE + each,
);
const [IN_DONE, IN_EOF, OUT_DONE, OUT_EOF, IN_ERROR, OUT_ERROR, IN_EMPTY, TOTAL_EOF] = range(8).map((bit) => 1 << bit);
const [STOP, START, RESTART] = [1 << 28, 1 << 29, 1 << 30];
const [OUT, IN, SOURCE, TARGET] = [0x3ffc_0000, 0x3ffc_0100, 0x3ffc_1001, 0x3ffc_3002];

describe('copy DMA', () => {
  let chip: SerialBench;
  const start = (microseconds = 20) => {
    chip.write(OUT_LINK, START | (OUT & 0xfffff));
    chip.write(IN_LINK, START | (IN & 0xfffff));
    chip.advance(microseconds);
  };

  beforeEach(() => {
    chip = new SerialBench();
    chip.store(SOURCE, range(4000, 1));
    chip.describe(OUT, { buffer: SOURCE, size: 100, length: 100, eof: 1 });
    chip.describe(IN, { buffer: TARGET, size: 100 });
  });

  it('copies between lists that are cut differently, and writes the descriptors back', () => {
    chip.describe(OUT, { buffer: SOURCE, size: 99, length: 70, next: OUT + 12 });
    chip.describe(OUT + 12, { buffer: SOURCE + 70, size: 80, length: 80, eof: 1 });
    chip.describe(IN, { buffer: TARGET, size: 100, next: IN + 12 });
    chip.describe(IN + 12, { buffer: TARGET + 100, size: 100 });
    chip.write(CONF, 1 << 6);
    chip.write(INT_ENA, IN_EOF);
    start();
    assert.deepEqual(chip.load(TARGET, 151), [...range(150, 1), 0]);
    assert.deepEqual(
      [IN, IN + 12, OUT, OUT + 12].map((each) => chip.read(each)),
      [0x0006_4064, 0x4003_2064, 0x0004_6063, 0x4005_0050],
    );
    assert.equal(chip.read(INT_RAW), IN_DONE | IN_EOF | OUT_DONE | OUT_EOF | TOTAL_EOF);
    assert.deepEqual(
      [0x18, 0x1c, 0x20].map((offset) => chip.read(BASE + offset)),
      [OUT + 12, IN + 12, OUT],
    );
    assert.equal(chip.bits(BASE + 0x40, 17, 0), ((IN + 12) >> 2) & 0x3ffff);
    assert.deepEqual([chip.bits(OUT_LINK, 31, 28), chip.isAsserted(84), chip.findings], [8, true, []]);
  });

  it('marks a buffer that is exactly full as the last, and leaves transmit descriptors alone by default', () => {
    start();
    assert.deepEqual([chip.read(IN), chip.read(OUT)], [0x4006_4064, 0xc006_4064]);
    assert.equal(chip.read(INT_RAW) & IN_EMPTY, 0);
  });

  it('takes time, and can be saved and restored on the way', () => {
    chip.describe(OUT, { buffer: SOURCE, length: 4000, eof: 1 });
    chip.describe(IN, { buffer: TARGET, size: 4000 });
    start(5);
    const snapshot = chip.machine.save();
    for (let run = 0; run < 2; run++) {
      assert.deepEqual([chip.read(INT_RAW), chip.load(TARGET + 3999, 1)], [0, [0]]);
      chip.advance(20);
      assert.deepEqual(chip.load(TARGET, 4000), range(4000, 1));
      chip.machine.restore(snapshot);
    }
  });

  it('waits when the receive list runs out, until RESTART finds more', () => {
    chip.describe(IN, { buffer: TARGET, size: 60 });
    start();
    assert.equal(chip.read(INT_RAW) & (IN_EMPTY | IN_EOF), IN_EMPTY);
    chip.describe(IN + 12, { buffer: TARGET + 60, size: 60 });
    chip.write(IN + 8, IN + 12);
    chip.write(IN_LINK, RESTART);
    chip.advance(5);
    assert.deepEqual(
      [chip.load(TARGET, 100), chip.read(IN + 12), chip.bits(IN_LINK, 30)],
      [range(100, 1), 0x4002_803c, 0],
    );
  });

  it('parks a ring on a descriptor that the CPU owns, and goes on after RESTART', () => {
    chip.write(CONF, (1 << 7) | (1 << 6));
    chip.describe(OUT, { buffer: SOURCE, length: 4, next: OUT });
    start();
    assert.equal(chip.read(INT_RAW) & OUT_ERROR, OUT_ERROR);
    chip.describe(OUT, { buffer: SOURCE + 8, length: 2, eof: 1, next: OUT });
    chip.write(OUT_LINK, RESTART);
    chip.advance(5);
    assert.deepEqual([chip.load(TARGET, 7), chip.findings], [[1, 2, 3, 4, 9, 10, 0], []]);
  });

  for (const [name, address, descriptor, error] of [
    ['a buffer in PSRAM', IN, { buffer: 0x3f50_0000, size: 64 }, IN_ERROR],
    ['a buffer in flash', OUT, { buffer: 0x3f00_0000, length: 4 }, OUT_ERROR],
    ['a buffer that runs off the end of RAM', OUT, { buffer: 0x3fff_fffc, length: 8 }, OUT_ERROR],
    ['a link out of internal RAM', OUT, { buffer: SOURCE, length: 4, next: 0x5000_0000 }, OUT_ERROR],
    ['a first descriptor without its owner bit', IN, { buffer: TARGET, size: 4, owner: 0 }, IN_ERROR],
  ] as const) {
    it(`refuses ${name}`, () => {
      chip.write(CONF, 1 << 7);
      chip.describe(address, descriptor);
      start();
      assert.deepEqual([chip.read(INT_RAW) & (IN_ERROR | OUT_ERROR), chip.findings], [error, ['dma-bad-descriptor']]);
    });
  }

  it('runs an endless ring of empty descriptors until STOP', () => {
    chip.describe(OUT, { buffer: SOURCE, next: OUT });
    start();
    assert.equal(chip.bits(OUT_LINK, 31, 31), 0);
    chip.write(OUT_LINK, STOP);
    chip.write(INT_CLR, -1);
    chip.advance(5);
    assert.deepEqual([chip.bits(OUT_LINK, 31, 31), chip.read(INT_RAW)], [1, 0]);
  });
});
