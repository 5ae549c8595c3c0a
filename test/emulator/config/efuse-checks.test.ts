import assert from 'node:assert/strict';
import fc from 'fast-check';
import { EFUSE_FIELDS } from '../../../emulator/chip/efuses';
import { checkEfuses } from '../../../emulator/config/efuse-checks';
import type { EfuseSettings } from '../../../emulator/config/efuse-values';
import { assertProperty } from '../../support/properties';

const file = { file: 'key.bin' };
const found = (settings: EfuseSettings) => checkEfuses(settings).map(({ severity, field }) => `${severity} ${field}`);

const SIGNED = {
  SECURE_BOOT_EN: 1,
  KEY0: file,
  KEY_PURPOSE_0: 9,
  SECURE_BOOT_KEY_REVOKE1: 1,
  SECURE_BOOT_KEY_REVOKE2: 1,
};
const ENCRYPTED = { SPI_BOOT_CRYPT_CNT: 1, KEY1: file, KEY_PURPOSE_1: 4, RD_DIS: 2 };

describe('the eFuse checks', () => {
  const cases: [string, EfuseSettings, ...string[]][] = [
    ['harmless fuses', { MAC: '7c:df:a1:00:00:01', UART_PRINT_CONTROL: 3, DIS_DOWNLOAD_MODE: false }],
    ['secure boot with encryption', { ...SIGNED, ...ENCRYPTED }],
    ['secure boot without a digest', { SECURE_BOOT_EN: true }, 'error SECURE_BOOT_EN'],
    ['a revoked digest', { ...SIGNED, SECURE_BOOT_KEY_REVOKE0: 1 }, 'error SECURE_BOOT_EN'],
    ['a hidden digest', { ...SIGNED, RD_DIS: 1 }, 'error SECURE_BOOT_EN', 'warning RD_DIS'],
    ['a spare digest', { ...SIGNED, SECURE_BOOT_KEY_REVOKE2: 0 }, 'warning SECURE_BOOT_EN'],
    ['an even count of encryption bits', { SPI_BOOT_CRYPT_CNT: 3 }],
    ['encryption without a key', { SPI_BOOT_CRYPT_CNT: 4 }, 'warning SPI_BOOT_CRYPT_CNT'],
    [
      'that, and no download',
      { SPI_BOOT_CRYPT_CNT: 7, DIS_DOWNLOAD_MODE: 1 },
      'error SPI_BOOT_CRYPT_CNT',
      'warning DIS_DOWNLOAD_MODE',
    ],
    ['half a key', { ...ENCRYPTED, KEY_PURPOSE_1: 2 }, 'warning KEY_PURPOSE_1', 'warning SPI_BOOT_CRYPT_CNT'],
    ['a readable secret', { ...ENCRYPTED, RD_DIS: 1 }, 'warning KEY_PURPOSE_1'],
    ['a key that a dump hides', { ...ENCRYPTED, KEY1: undefined }, 'warning KEY_PURPOSE_1'],
    ['a reserved purpose', { KEY_PURPOSE_3: 12 }, 'warning KEY_PURPOSE_3'],
    ['JTAG with no way back', { SOFT_DIS_JTAG: 1 }, 'warning SOFT_DIS_JTAG'],
    ['JTAG with a key', { SOFT_DIS_JTAG: 1, KEY2: file, KEY_PURPOSE_2: 6, RD_DIS: 4 }],
    ['no cache', { DIS_ICACHE: 1 }, 'error DIS_ICACHE'],
    ['no flash supply', { VDD_SPI_FORCE: 1, VDD_SPI_TIEH: 1 }, 'warning VDD_SPI_FORCE'],
    ['a 1.8 V supply', { VDD_SPI_FORCE: 1, VDD_SPI_XPD: 1 }, 'warning VDD_SPI_FORCE'],
    ['a 3.3 V supply', { VDD_SPI_FORCE: 1, VDD_SPI_XPD: 1, VDD_SPI_TIEH: 1 }],
    ['multicast', { MAC: '02:00:00:00:00:01', CUSTOM_MAC: '01:00:00:00:00:02' }, 'warning CUSTOM_MAC'],
    ['data under the MAC', { CUSTOM_MAC: '02:00:00:00:00:02', USER_DATA: `0x1${'0'.repeat(50)}` }, 'warning USER_DATA'],
  ];
  for (const [title, settings, ...expected] of cases)
    it(`judges ${title}`, () => assert.deepEqual(found(settings), expected));

  it('points only at keys that are there, whatever they hold', () => {
    const setting = fc.oneof(fc.nat(15), fc.nat(1), fc.constant(file), fc.jsonValue({ maxDepth: 1 }));
    const names = fc.constantFrom(...EFUSE_FIELDS.map(({ name }) => name));
    assertProperty(
      fc.property(fc.dictionary(names, setting, { minKeys: 30 }), (settings) =>
        checkEfuses(settings as EfuseSettings).every(({ field }) => field in settings),
      ),
    );
  });
});
