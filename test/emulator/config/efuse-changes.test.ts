import assert from 'node:assert/strict';
import { applyEdits, type ConfigEdit } from '../../../emulator/config/edit';
import { bitsEdit, slotEdits } from '../../../emulator/config/efuse-changes';

const FLASH = ['XTS_AES_128_KEY', 'XTS_AES_256_KEY_1', 'XTS_AES_256_KEY_2'] as const;
const after = (efuses: object, edits: ConfigEdit[]) => JSON.parse(applyEdits(JSON.stringify({ efuses }), edits)).efuses;

describe('eFuse changes', () => {
  it('writes a zero only where the factory left something else', () => {
    const edits = [bitsEdit('DIS_USB', 0n), bitsEdit('BLK_VERSION_MINOR', 0n)];
    assert.deepEqual(after({ DIS_USB: 1 }, edits), { BLK_VERSION_MINOR: 0 });
  });

  it('puts a key in the first free slots in a row, protects them, and takes all that back', () => {
    const before = { KEY1: { file: 'mine.bin' }, WR_DIS: '0x00000001' };
    const filled = after(before, slotEdits(before, FLASH, FLASH.slice(1)));
    assert.deepEqual(filled, {
      KEY1: before.KEY1,
      KEY_PURPOSE_2: 'XTS_AES_256_KEY_1',
      KEY_PURPOSE_3: 'XTS_AES_256_KEY_2',
      RD_DIS: 0b1100,
      WR_DIS: '0x06000c01',
    });
    assert.deepEqual(slotEdits(filled, FLASH, FLASH.slice(1)), []);
    assert.deepEqual(after(filled, slotEdits(filled, FLASH, [])), before);
  });

  it('leaves a digest readable', () => {
    const edits = slotEdits({}, ['SECURE_BOOT_DIGEST1'], ['SECURE_BOOT_DIGEST1']);
    assert.deepEqual(after({}, edits), { KEY_PURPOSE_0: 'SECURE_BOOT_DIGEST1', WR_DIS: '0x00800100' });
  });

  it('says when there is no room', () => {
    assert.throws(() => slotEdits({ RD_DIS: 0b010101 }, FLASH, FLASH.slice(1)), /2 free key slots in a row/);
  });
});
