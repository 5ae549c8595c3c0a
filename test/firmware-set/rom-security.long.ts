import { EFUSE } from '../../emulator/rom/entries/security';
import { requireFirmwareSet } from '../support/firmware-set';
import { SeededRandom } from '../support/seeded-random';
import { range, Twins } from '../rom/hardware/twins';

const random = new SeededRandom(4);
const words = (count: number) => range(count).map(() => random.word());

describe("the built-in ROM's eFuse and crypto routines, beside Espressif's", () => {
  requireFirmwareSet();

  it('read the settings alike', () => {
    const twins = new Twins();
    const getters = Object.keys(EFUSE).filter((name) => /_(get_(?!key|read)|usb|flash_opi|force)|abled$/.test(name));
    for (const round of range(48)) {
      // Sparse, dense, blank and full in turn, with every delay.
      const fuses = range(16).map(
        () => [random.word() & random.word() & random.word(), random.word(), 0, -1][round % 4],
      );
      fuses[2] = (fuses[2] & 0xfffffff) | (round << 28);
      twins.both(({ machine }) => (machine.bus.peripherals.read = (address) => fuses[((address & 0xff) - 0x30) / 4]));
      for (const name of getters) twins.call(name);
    }
  });

  it('burn keys alike', () => {
    const twins = new Twins();
    twins.run('ets_efuse_start');
    for (const megahertz of [4, 5, 10, 20, 26, 40, 80, 160]) twins.call('ets_efuse_set_timing', megahertz * 1e6);
    twins.run('ets_efuse_rs_calculate', words(8), [0, 0, 0]);
    for (const [block, purpose, size] of [
      [5, 8, 32],
      [5, 8, 32],
      [6, 0, 16],
      [7, 9, 32],
      [8, 4, 33],
      [3, 4, 32],
      [10, 4, 32],
    ]) {
      twins.call('ets_efuse_write_key', block, purpose, words(9), size);
      twins.call('ets_efuse_find_purpose', purpose, [0]);
      twins.call('ets_efuse_find_unused_key_block');
      twins.call('ets_efuse_count_unused_key_blocks');
    }
    for (const block of range(12)) {
      const address = twins.call('ets_efuse_get_read_register_address', block);
      if (address) twins.call('memcpy', twins.allocate(32), address, 32);
      twins.call('ets_efuse_get_key_purpose', block);
      twins.call('ets_efuse_key_block_unused', block);
    }
    twins.call('memcpy', twins.allocate(4), 0x3f41a02c, 4);
  });

  it('switch the accelerators on and off alike', () => {
    const twins = new Twins();
    for (const block of ['sha', 'aes', 'bigint', 'ds', 'hmac']) {
      twins.scramble(/^SYSTEM.PERIP_(CLK|RST)_EN1/, block.length);
      twins.run(`ets_${block}_enable`);
      twins.run(`ets_${block}_disable`);
    }
  });

  it('keep hash contexts alike', () => {
    const twins = new Twins();
    const [context, copy, message] = [216, 216, words(100)].map((content) => twins.allocate(content));
    twins.run('ets_sha_enable');
    for (const t of [0, 8, 200, 384, 511, 512]) {
      twins.call('ets_sha_init', context, 7);
      twins.call('ets_sha_starts', context, t);
    }
    for (const type of [...range(7), 8]) {
      if (twins.call('ets_sha_init', context, type) !== 0) continue;
      // What lies in the buffer beyond the bytes that wait there is of no account.
      for (const size of [128, 256]) twins.run('ets_sha_update', context, message, size, size === 256 ? 1 : 0);
      twins.run('ets_sha_process', context, message + 1);
      twins.run('ets_sha_clone', copy, context);
      twins.run('ets_sha_get_state', context);
      twins.run('ets_sha_update', copy, message, 5, 1);
    }
  });

  it('use AES and RSA alike', () => {
    const twins = new Twins();
    twins.run('ets_aes_enable');
    for (const choice of range(12)) {
      twins.run('ets_aes_set_endian', ...range(6).map((index) => Number(index === choice)));
      twins.call('ets_aes_setkey', choice % 3, words(8), choice % 4);
      twins.run('ets_aes_block', words(4), [0, 0, 0, 0]);
    }
    twins.run('ets_bigint_enable');
    const [x, y, modulus, result] = range(4).map(() => twins.allocate(words(130).map((word) => word | 1)));
    for (const size of [0, 2, 64, 65, 129]) {
      const operations = [
        ['multiply', x, y, size],
        ['modmult', x, y, modulus, 9, y, size],
        ['modexp', x, y, modulus, 9, y, size & 2 ? 1 : 0, size],
      ] as const;
      for (const [name, ...args] of operations.filter(([name]) => name !== 'modexp' || size < 64)) {
        if (twins.call(`ets_bigint_${name}`, ...args) === 0) twins.run('ets_bigint_wait_finish');
        twins.call('ets_bigint_getz', result, size);
      }
    }
  });

  it('use HMAC and DS alike', () => {
    const twins = new Twins();
    const [key, message, encrypted] = [words(8), words(64), 1604].map((content) => twins.allocate(content));
    twins.call('ets_efuse_write_key', 4, 8, key, 32);
    twins.call('ets_efuse_write_key', 5, 5, key, 32);
    twins.run('ets_hmac_enable');
    for (const size of [1, 55, 56, 63, 64, 119, 120, 128, 130])
      twins.call('ets_hmac_calculate_message', 4, message, size, twins.allocate(32));
    for (const block of [3, 4, 5]) twins.call('ets_jtag_enable_temporarily', key, block);
    for (const purpose of [5, 6, 7, 8]) {
      for (const block of [4, 5]) twins.call('ets_hmac_calculate_downstream', block, purpose);
      twins.call('ets_hmac_invalidate_downstream', purpose);
    }
    twins.run('ets_aes_enable');
    twins.ignored = /^(SHA|AES|CRYPTO_DMA|SYSTEM)\./;
    const plain = twins.allocate([...words(384).map((word) => word | 1), 5, 3]);
    for (const keyType of [2, 1, 0]) twins.call('ets_ds_encrypt_params', encrypted, message, plain, key, keyType);
    twins.run('ets_ds_enable');
    twins.call('ets_ds_start_sign', message, encrypted);
    twins.call('ets_hmac_calculate_downstream', 5, 7);
    for (const spoiled of [0, 1600, 100]) {
      if (spoiled) twins.both((bench) => bench.write(encrypted + spoiled, 0));
      twins.call('ets_ds_start_sign', message, encrypted);
      twins.call('ets_ds_finish_sign', twins.allocate(16), encrypted);
    }
    twins.run('ets_mgf1_sha256', message, 32, 70, twins.allocate(96));
  });
});
