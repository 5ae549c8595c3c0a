import { requireFirmwareSet } from '../support/firmware-set';
import { range, Twins } from '../rom/hardware/twins';

const FLASH = 0x8000;
const CHIP = 0x3ffffd3c;
const CUSTOM_PADS = 5 | (6 << 6) | (7 << 12) | (8 << 18) | (9 << 24);

describe("the built-in ROM's cache routines, beside Espressif's", () => {
  requireFirmwareSet();

  for (const [cache, address] of [
    ['ICache', 0x40080013],
    ['DCache', 0x3f500013],
  ] as const) {
    it(`control the ${cache} alike`, () => {
      const twins = new Twins();
      twins.scramble(/^EXTMEM.PRO_.CACHE_(AUTOLOAD|LOCK|PRELOAD)/, 1);
      twins.run('Cache_Set_Default_Mode');
      twins.run('Cache_Enable_Defalut_DCache_Mode');
      for (const mode of range(4)) {
        twins.run(`Cache_Set_${cache}_Mode`, mode & 1, 0, mode >> 1);
        twins.call(`Cache_Get_${cache}_Line_Size`);
        twins.run('Cache_Get_Mode', [0, cache === 'ICache' ? 1 << 24 : 0]);
        for (const operation of ['Invalidate', 'Lock', 'Unlock'])
          twins.run(`Cache_${operation}_${cache}_Items`, address, 5);
        for (const operation of ['Invalidate', 'Clean', 'WriteBack', 'Lock', 'Unlock'])
          for (const size of [1, 0x28, 0x400001, 0x1000000]) twins.call(`Cache_${operation}_Addr`, address, size);
        twins.run(`Cache_Invalidate_${cache}_All`);
        twins.run(`Cache_Config_${cache}_Autoload`, [0x00010201 << mode, address, 0x1005, address + 0x10000, 0x2000]);
        twins.run(`Cache_Enable_${cache}_PreLock`, [address, 0x105 | (mode << 16)]);
        twins.run(`Cache_Disable_${cache}_PreLock`, mode >> 1);
        twins.run(`Cache_${mode & 1 ? 'Enable' : 'Disable'}_${cache}_Autoload`);
        twins.run(`Cache_Resume_${cache}_Autoload`, twins.call(`Cache_Suspend_${cache}_Autoload`));
        twins.run(`Cache_End_${cache}_Preload`, twins.call(`Cache_Start_${cache}_Preload`, address, 0x105, mode));
        twins.call(`Cache_${cache}_Preload_Done`);
        twins.run(`Cache_Resume_${cache}`, twins.call(`Cache_Suspend_${cache}`));
        twins.run(`Cache_Enable_${cache}`, twins.call(`Cache_Disable_${cache}`));
      }
      for (const name of ['Clean_Items', 'WriteBack_Items', 'Clean_All', 'WriteBack_All', 'Mask_All', 'UnMask_Drom0'])
        twins.run(`Cache_${name}`, address, 3);
    });
  }

  it('map, count and copy pages alike', () => {
    const twins = new Twins();
    twins.run('Cache_MMU_Init');
    const edges = [
      0x3eff, 0x3f00, 0x3f3f, 0x3f40, 0x3f4f, 0x3f50, 0x3f7f, 0x3ff7, 0x3ff8, 0x3fff, 0x4007, 0x4008, 0x403f, 0x407f,
      0x4080,
    ];
    for (const page of edges) {
      for (const side of ['I', 'D']) {
        twins.call(`Cache_Address_Through_${side}Cache`, page << 16);
        twins.call(`Cache_${side}bus_MMU_Set`, FLASH, page << 16, 0x20000, 64, 2, page & 1);
      }
    }
    for (const [address, physical, size] of [
      [0x40080001, 0, 64],
      [0x40080000, 0x8000, 64],
      [0x40088000, 0, 32],
      [0x40080100, 0, 32],
    ])
      twins.call('Cache_Ibus_MMU_Set', FLASH, address, physical, size, 1, 0);

    twins.run('Cache_MMU_Init');
    twins.run('Cache_Set_Default_Mode');
    twins.run('Cache_Enable_Defalut_DCache_Mode');
    twins.run('Cache_Enable_ICache', 0);
    for (const cache of ['I', 'D']) twins.set(`EXTMEM.PRO_${cache}CACHE_CTRL1`, 0);
    for (const [address, physical] of [
      [0x40080000, 0x20000],
      [0x400a0000, 0],
    ]) {
      twins.call('Cache_Ibus_MMU_Set', FLASH, address, physical, 64, 2, 1);
      for (const mappings of [0, 2]) twins.call('Cache_Count_Flash_Pages', 0, [mappings]);
    }
    twins.call('Cache_Flash_To_SPIRAM_Copy', 0, 0x40000000, 3, [0xffff]);
  });

  it('find tags and lines alike', () => {
    const twins = new Twins();
    // A callback that copies the twelve words it is shown to 0x3FFC1000.
    const copy = range(12).flatMap((word) => [0x48, (word << 4) | 2, 0x49, (word << 4) | 3]);
    twins.both((bench) =>
      bench.poke(0x40029000, Uint8Array.of(0, 0x10, 0xfc, 0x3f, 0x36, 0x41, 0, 0x31, 0xfe, 0xff, ...copy, 0x1d, 0xf0)),
    );
    for (const banks of [
      [1, 2, 4, 8],
      [4, 1, 0, 0],
    ]) {
      twins.run('Cache_Allocate_SRAM', ...banks);
      for (const which of range(4)) twins.call('Cache_Get_Memory_BaseAddr', which & 1, which >> 1);
    }
    twins.run('Cache_Allocate_SRAM', 1, 2, 4, 8);
    for (const choice of range(8)) {
      twins.run(`Cache_Set_${choice & 4 ? 'I' : 'D'}Cache_Mode`, choice & 1, 0, choice & 2);
      const mode = twins.allocate([0, choice & 4 ? 1 << 24 : 0]);
      for (const filter of [0, 0x3f501a54, 0x40080f10]) twins.run('Cache_Travel_Tag_Memory', mode, filter, 0x40029004);
      for (const tag of [0, 0x123, 0x500, 0xa00]) twins.call('Cache_Get_Virtual_Addr', mode, tag, 0x230);
      for (const offset of [0x800, 0x2400]) twins.call('Cache_Get_Memory_Addr', mode, offset, 0x234);
    }
    twins.call('Cache_Get_Memory_value', 0x3ffb2010);
  });
});

describe("the built-in ROM's flash routines, beside Espressif's", () => {
  requireFirmwareSet();

  function attached(efuses = {}) {
    const twins = new Twins({ efuses });
    twins.run('spi_flash_attach', 0, 0);
    return twins;
  }

  it('connect the pads alike', () => {
    for (const pads of [0, CUSTOM_PADS]) {
      const twins = new Twins();
      twins.scramble(/^IO_MUX.GPIO|PAD_HOLD$|^GPIO.ENABLE1?$/, pads);
      twins.run('spi_flash_boot_attach', pads, 0);
      twins.run('SelectSpiQIO', 10, pads);
      for (const strengths of [0x9bba98, 0x773321]) twins.run('SetSpiDrvs', 10, pads, [strengths]);
      twins.run('esp_rom_opiflash_pin_config');
    }
    attached({
      SPI_PAD_CONFIG_CLK: 5,
      SPI_PAD_CONFIG_Q: 6,
      SPI_PAD_CONFIG_D: 7,
      SPI_PAD_CONFIG_CS: 8,
      SPI_PAD_CONFIG_HD: 9,
      PIN_POWER_SELECTION: 1,
    });
    attached({ FLASH_TYPE: 1 });
  });

  it('set modes and clocks alike', () => {
    const twins = attached();
    for (const extraDummies of [0, 0x0101]) {
      for (const mode of range(11)) {
        twins.both((bench) => bench.write(0x3ffffd54, extraDummies));
        twins.call('SPIMasterReadModeCnfig', mode);
        twins.run('spi_cache_mode_switch', twins.benches[0].read(0x3f403008));
        if (mode < 6) twins.call('SPIRead', 0x100, twins.allocate(8), 8);
        twins.run('SPI_init', mode % 6, mode);
      }
    }
    for (const divider of range(5)) for (const number of [0, 1]) twins.call('SPIClkConfig', divider, number);
    for (const [mode, isLegacy] of [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [6, 0],
      [5, 0],
    ]) {
      twins.call('SPIReadModeCnfig', mode, isLegacy);
      twins.call('SPI_read_status_high', CHIP, [7]);
    }
    for (const name of [
      'esp_rom_spi_flash_auto_wait_idle',
      'esp_rom_spi_flash_auto_sus_res',
      'spi_common_set_flash_cs_timing',
    ])
      for (const isOn of [1, 0]) twins.run(name, isOn);
  });

  it('read, write, erase and protect alike', () => {
    const twins = attached();
    const data = twins.allocate(range(100, 0x1234));
    const readStatus = () => ['SPI_read_status', 'SPI_read_status_high'].map((name) => twins.call(name, CHIP, [7]));
    twins.call('get_id');
    twins.run('esp_rom_spi_flash_update_id');
    twins.call('SPIParamCfg', 1, 0x100000, 0x10000, 0x1000, 0x100, 0xffff);
    for (const name of [
      'SPILock',
      'Enable_QMode',
      'Enable_QMode',
      'SPIUnlock',
      'SPILock',
      'Disable_QMode',
      'SPIUnlock',
      'SPI_write_enable',
    ]) {
      twins.call(name, CHIP);
      readStatus();
    }
    for (const [address, size] of [
      [0x20f8, 300],
      [0x3000, 6],
      [0xffffc, 8],
      [0x1fff0, 64],
      [0xf000, 4],
      [0x21000, 4],
      [0x22000, 4],
    ]) {
      twins.call('SPIWrite', address, data, size);
      twins.call('SPIRead', address, twins.allocate(304), size);
    }
    for (const [address, size] of [
      [0x10fc, 8],
      [0x1000, 6],
      [0x1100, 40],
    ])
      twins.call('SPI_page_program', CHIP, address, data, size);
    twins.assertSameFlash();
    twins.call('SPIReadModeCnfig', 0, 0);
    for (const [name, ...args] of [
      ['SPIEraseSector', 2],
      ['SPIEraseSector', 256],
      ['SPIEraseBlock', 16],
      ['SPI_sector_erase', CHIP, 0x2001],
      ['SPIEraseArea', 0x800, 0x1000],
      ['SPIEraseArea', 0xff000, 0x2000],
      ['SPIEraseArea', 0xf000, 0x11800],
    ] as const) {
      twins.call(name, ...args);
      twins.assertSameFlash();
    }
  });

  it('write encrypted alike', () => {
    const twins = attached({ KEY_PURPOSE_0: 4, SPI_BOOT_CRYPT_CNT: 1 });
    twins.ignored = /^SPI1.ADDR/;
    for (const [address, size] of [
      [0x4010, 176],
      [0x5008, 16],
      [0x5000, 20],
    ])
      twins.call('SPI_Encrypt_Write', address, range(44, 1), size);
    twins.assertSameFlash();
  });

  it('make transactions of any shape alike', () => {
    const twins = attached();
    const [address, sent, received] = [twins.allocate([0x123456]), twins.allocate([1, 2, 3]), twins.allocate(16)];
    for (const mode of range(11)) {
      twins.scramble(/^SPI0.(CTRL|USER\d?|DDR)$/, mode);
      twins.run('esp_rom_spi_set_op_mode', 0, mode);
      twins.run('esp_rom_spi_set_dtr_swap_mode', 0, mode & 1, (mode >> 1) & 1);
      if (mode >= 6 || mode === 4) twins.run('esp_rom_opiflash_cache_mode_config', mode);
      twins.run('esp_rom_spi_set_dtr_swap_mode', 0, 0, 0);
      twins.run('esp_rom_spi_reset_rw_mode', 0);
    }
    for (const shape of [
      [0x8009f, address, 24, sent, 40, received, 24, 4],
      [0, 0, 0, 0, 0, 0, 0, 0],
      [0x8009f, 0, 0, 0, 0, received, 24, 0],
    ])
      twins.run('esp_rom_spi_cmd_config', 1, shape);
    for (const chips of [1, 2, 3]) twins.run('esp_rom_spi_cmd_start', 1, received, 3, chips, chips & 1);
    twins.run('esp_rom_opiflash_exec_cmd', 1, 4, 0x9f, 8, 0, 0, 0, 0, 0, received + 5, 24, 1, 0);
    twins.run('esp_rom_opiflash_mode_reset', 1);
    twins.call('SPI_user_command_read', [7], 0x9f);
    twins.ignored = /DLEN$/;
    for (const kind of [0x11, 0x22, 0x41, 0x42, 0x91, 0xc1, 0x12, 0x43])
      for (const wanted of [0, 0x1c])
        twins.call('SPI_Common_Command', Uint8Array.of(kind, 5, 0x35, 1, 7, 0, wanted, 0));
  });
});
