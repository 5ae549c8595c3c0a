import assert from 'node:assert/strict';
import { RomBench } from '../../support/rom-bench';
import { describeRom } from '../subject';

const [FLASH, PSRAM] = [1 << 15, 1 << 16];
const CHIP = 0x3ffffd3c;
const DATA = Uint8Array.from({ length: 304 }, (_, index) => index * 5 + 1);

describeRom('the flash and cache routines', (rom) => {
  function attached(efuses = {}) {
    const bench = new RomBench(rom(), { engine: 'jit', efuses });
    bench.call('spi_flash_attach', 0, 0);
    bench.call('SPIParamCfg', 0, 1 << 20, 0x10000, 0x1000, 0x100, 0xffff);
    for (const name of ['MMU_Init', 'Set_Default_Mode', 'Enable_Defalut_DCache_Mode', 'UnMask_Drom0'])
      bench.call(`Cache_${name}`);
    bench.call('Cache_Enable_ICache', 0);
    bench.write(0x61800004, 0);
    return bench;
  }

  const inFlash = (bench: RomBench, address: number, size: number) =>
    bench.machine.flash.contents.slice(address, address + size);

  it('write across pages, read in every mode, and erase', () => {
    const bench = attached();
    assert.equal(bench.call('SPIWrite', 0x20f8, DATA, DATA.length), 0);
    assert.deepEqual(inFlash(bench, 0x20f8, DATA.length), DATA);
    for (const [mode, command] of [0xeb, 0x6b, 0xbb, 0x3b, 0x0b, 0x03].entries()) {
      const buffer = bench.allocate(DATA.length);
      bench.call('SPIReadModeCnfig', mode, 0);
      assert.equal(bench.call('SPIRead', 0x20f8, buffer, DATA.length), 0);
      assert.deepEqual(bench.peek(buffer, DATA.length), DATA);
      assert.deepEqual([bench.bits(0x3f402020, 15, 0), bench.bits(0x3f403020, 15, 0)], [command, command]);
    }
    assert.equal(bench.call('SPIEraseSector', 2), 0);
    assert.ok(inFlash(bench, 0x2000, 0x1000).every((byte) => byte === 0xff));
    assert.deepEqual(bench.findings, []);
  });

  it('refuse what lies beyond the chip, or is not aligned', () => {
    const bench = attached();
    const calls = [
      ['SPIWrite', 0xffffc, DATA, 8],
      ['SPIWrite', 0, DATA, 6],
      ['SPIRead', 0xffffc, DATA, 8],
      ['SPIEraseSector', 256],
      ['SPIEraseBlock', 16],
      ['SPIEraseArea', 0x800, 0x1000],
      ['SPI_Encrypt_Write', 8, DATA, 16],
    ] as const;
    for (const [name, ...args] of calls) assert.equal(bench.call(name, ...args), 1, name);
  });

  it("keep the chip's quad bit through locking and unlocking", () => {
    const bench = attached();
    const word = bench.allocate(4);
    const status = () =>
      ['SPI_read_status', 'SPI_read_status_high'].reduce(
        (bits, name) => (bench.call(name, CHIP, word), bits | bench.read(word)),
        0,
      );
    const seen = ['Enable_QMode', 'SPILock', 'SPIUnlock'].map((name) => (bench.call(name, CHIP), status()));
    assert.deepEqual(seen, [0x200, 0x21c, 0x200]);
  });

  it('write encrypted data that only the cache reads back', () => {
    const bench = attached({ KEY_PURPOSE_0: 4, SPI_BOOT_CRYPT_CNT: 1 });
    assert.equal(bench.call('SPI_Encrypt_Write', 0x14010, DATA, 176), 0);
    assert.notDeepEqual(inFlash(bench, 0x14010, 16), DATA.slice(0, 16));
    bench.call('Cache_Ibus_MMU_Set', FLASH, 0x3f000000, 0x10000, 64, 1, 0);
    assert.deepEqual(bench.peek(0x3f004010, 176), DATA.slice(0, 176));
  });

  it('map pages, and say what is wrong with a mapping', () => {
    const bench = attached();
    const map = (address: number, size = 64) => bench.call('Cache_Ibus_MMU_Set', FLASH, address, 0x30000, size, 2, 0);
    assert.deepEqual([map(0x403f0000), map(0x40080100), map(0x40080000, 32), map(0x3f800000)], [0, 2, 3, 4]);
    assert.deepEqual(
      [62, 63, 64].map((entry) => bench.read(0x61801000 + 4 * entry)),
      [1 << 14, FLASH | 3, FLASH | 4],
    );
  });

  it('copy mapped flash to PSRAM', () => {
    const bench = attached();
    bench.machine.flash.load(0x2ff00, DATA.subarray(0, 256));
    bench.call('Cache_Ibus_MMU_Set', FLASH, 0x3f010000, 0x20000, 64, 1, 0);
    assert.equal(bench.call('Cache_Flash_To_SPIRAM_Copy', 2, 0x3f000000, 5, bench.allocate([0xffff])), 6);
    assert.equal(bench.read(0x61801204), PSRAM | 5);
    assert.deepEqual(bench.peek(0x3f01ff00, 256), DATA.slice(0, 256));
  });

  it('write back or drop the lines of a range, and no others', () => {
    const bench = attached();
    bench.call('Cache_Dbus_MMU_Set', PSRAM, 0x3f500000, 0, 64, 1, 0);
    const lines = [0, 1, 2, 3].map((line) => 0x3f500000 + 16 * line);
    for (const value of [1, 2]) {
      for (const address of lines) bench.call('memset', address, value, 1);
      if (value === 1) bench.call('Cache_WriteBack_All');
    }
    assert.equal(bench.call('Cache_WriteBack_Addr', lines[1] + 15, 2), 0);
    bench.call('Cache_Invalidate_DCache_All');
    assert.deepEqual(
      lines.map((address) => bench.read(address, 1)),
      [1, 2, 2, 1],
    );
    assert.equal(bench.call('Cache_WriteBack_Addr', 0x3ffc0000, 4), 1);
  });
});
