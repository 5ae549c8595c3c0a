import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProject } from '../../../debug-adapter/host/config-file';
import { saveKeyFile } from '../../../debug-adapter/host/key-files';
import { useFolders } from '../../examples/example';
import { BenchChip } from '../../support/bench-chip';

const counting = (length: number) => Uint8Array.from({ length }, (_, n) => n);

const applyConfig = (...args: Parameters<typeof readProject>) => readProject(...args).options;

describe('key files', () => {
  const newFolder = useFolders();

  function load(efuses: object, content: Uint8Array | string) {
    const folder = newFolder();
    mkdirSync(join(folder, 'keys'));
    writeFileSync(join(folder, 'keys', 'k.bin'), content);
    writeFileSync(join(folder, 'esp32s2.json'), JSON.stringify({ efuses }));
    return new BenchChip({ efuses: applyConfig(folder, { flash: [], flashSize: 1 << 20 }).efuses });
  }

  it('fills slots from beside esp32s2.json, and hides those that RD_DIS names', () => {
    const chip = load({ KEY0: { file: 'keys\\k.bin' }, KEY1: { file: 'keys/k.bin' }, RD_DIS: 2 }, counting(32));
    assert.deepEqual(
      [0x3f41a09c, 0x3f41a0b8, 0x3f41a0bc].map((at) => chip.read(at)),
      [0x03020100, 0x1f1e1d1c, 0],
    );
  });

  it('splits a 64-byte flash key, and reverses each half', () => {
    const key = { file: 'keys/k.bin' };
    const chip = load({ KEY0: key, KEY1: key, KEY_PURPOSE_0: 2, KEY_PURPOSE_1: 3 }, counting(64));
    assert.deepEqual([chip.read(0x3f41a09c), chip.read(0x3f41a0bc)], [0x1c1d1e1f, 0x3c3d3e3f]);
  });

  it('says what is wrong with a file, and never what it holds', () => {
    const KEY0 = { file: 'keys/k.bin' };
    assert.throws(() => load({ KEY0 }, 'feed'.repeat(16)), /k\.bin has 64 bytes, and KEY0 takes 32\.(?!.*feed)/);
    assert.throws(() => load({ KEY0, KEY_PURPOSE_0: 9 }, '-----BEGIN'), /digest-sbv2-public-key/);
    for (const file of ['keys', 'missing.bin']) assert.throws(() => load({ KEY0: { file } }, ''), /is not a file/);
  });

  it('saves a key without overwriting anything', () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'efuse-key0.bin'), 'mine');
    const save = () => saveKeyFile(folder, 'KEY0', counting(32));
    assert.deepEqual([save(), save()], ['efuse-key0-2.bin', 'efuse-key0-2.bin']);
    assert.equal(readFileSync(join(folder, 'efuse-key0.bin'), 'utf8'), 'mine');
    assert.ok(readFileSync(join(folder, 'efuse-key0-2.bin')).equals(counting(32)));
  });
});
