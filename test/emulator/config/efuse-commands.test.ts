import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { espefuseCommands } from '../../../emulator/config/efuse-commands';
import type { EfuseSettings } from '../../../emulator/config/efuse-values';
import { InputError } from '../../../emulator/core/errors';

const commands = (settings: EfuseSettings) =>
  espefuseCommands(settings)
    .split('\n')
    .filter((line) => line && !line.startsWith('# '))
    .map((line) => line.replace('espefuse --chip esp32s2 ', ''));

describe('the espefuse commands', () => {
  it('burns keys before what needs them, and every lock in one last command', () => {
    const settings = {
      DIS_DOWNLOAD_MODE: true,
      WR_DIS: (1 << 18) | (1 << 23),
      SECURE_BOOT_EN: 1,
      SPI_BOOT_CRYPT_CNT: 7,
      UART_PRINT_CONTROL: 'never',
      USB_DREFH: 2,
      RD_DIS: 2,
      KEY1: { file: 'keys\\flash key.bin' },
      KEY_PURPOSE_1: 4,
      KEY0: { file: '-digest.bin' },
      KEY_PURPOSE_0: 9,
      CUSTOM_MAC: '02-11-22-33-44-AA',
      DIS_USB: false,
    };
    assert.deepEqual(commands(settings), [
      'burn-custom-mac 02:11:22:33:44:aa',
      'burn-key BLOCK_KEY0 ./-digest.bin SECURE_BOOT_DIGEST0',
      'burn-key BLOCK_KEY1 "./keys/flash key.bin" XTS_AES_128_KEY --no-write-protect',
      'burn-efuse RD_DIS 0x2',
      'burn-efuse UART_PRINT_CONTROL 3',
      'burn-bit BLOCK0 53',
      'burn-efuse SPI_BOOT_CRYPT_CNT 7 SECURE_BOOT_EN 1',
      'burn-efuse WR_DIS 0x840300 DIS_DOWNLOAD_MODE 1',
    ]);
  });

  it('burns the user block once', () => {
    assert.deepEqual(commands({ USER_DATA: '0x1234', CUSTOM_MAC: '02:11:22:33:44:55' }), [
      `burn-efuse BLOCK_USR_DATA 0x00554433221102${'1234'.padStart(50, '0')}`,
    ]);
  });

  it('burns a 64-byte key with one command', () => {
    const key = { file: '../k.bin' };
    assert.deepEqual(commands({ KEY2: key, KEY3: key, KEY_PURPOSE_2: 2, KEY_PURPOSE_3: 3 }), [
      'burn-key BLOCK_KEY2 ../k.bin XTS_AES_256_KEY --no-write-protect --no-read-protect',
    ]);
    assert.throws(() => commands({ KEY2: key, KEY4: key, KEY_PURPOSE_2: 2, KEY_PURPOSE_4: 3 }), /next slot/);
  });

  it('says what it leaves out, and refuses to brick a chip', () => {
    assert.match(espefuseCommands({ MAC: '7c:df:a1:00:00:02' }), /factory has burned them: MAC\.\n\n# Nothing to burn/);
    assert.throws(() => commands({ SECURE_BOOT_EN: 1 }), /never start/);
    assert.throws(() => commands({ SPI_BOOT_CRYPT_CNT: 1, KEY_PURPOSE_0: 4, RD_DIS: 1 }), /KEY0.*no key file/);
  });

  it('gives a shell any path as one word, or refuses it', function () {
    if (process.platform === 'win32') this.skip();
    const piece = fc.constantFrom(...'aaabbb  é.-:;&|$`\'"%!*?~#@(){}<>^“', 'echo x', '$(echo x)');
    const accepted: string[] = [];
    for (const file of fc.sample(fc.string({ unit: piece, minLength: 1, maxLength: 4 }), { numRuns: 2000, seed: 1 })) {
      try {
        espefuseCommands({ KEY0: { file } });
        accepted.push(file);
      } catch (error) {
        assert.ok(error instanceof InputError);
      }
    }
    const script = accepted.map((file) => espefuseCommands({ KEY0: { file } })).join('');
    const printed = execFileSync('sh', {
      input: `espefuse() { printf '%s\\n' "$# $5"; }\n${script}`,
      encoding: 'utf8',
    });
    assert.ok(accepted.length > 100);
    assert.equal(printed, accepted.map((file) => `7 ./${file}\n`).join(''));
  });
});
