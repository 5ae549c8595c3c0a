import assert from 'node:assert/strict';
import { layoutOf } from '../../../emulator/chip/register-layout';
import { EFUSE } from '../../../emulator/chip/registers/efuse';
import { readout } from '../../../extension/wizards/efuse-readout';

const words = (byOffset: Record<number, number>) =>
  layoutOf(EFUSE.registers).map(({ offset }) => byOffset[offset] ?? 0);

describe("the eFuse page's view of a running chip", () => {
  const atLaunch = { 0x30: 1 << 13, 0x9c: 0xfeedface };
  const chip = readout({ atLaunch: words(atLaunch), now: words({ ...atLaunch, 0x3c: 3 << 6, 0xd8: 0xdeadbeef }) });

  it('tells new burns from what was there', () => {
    assert.deepEqual(chip.burned.map(BigInt), [3n << 134n, 0n, 0n, 0n, 0n, 1n, 0n, 0n, 0n, 0n, 0n]);
    assert.equal(BigInt(chip.now[0]), (3n << 134n) | (1n << 45n));
  });

  it('says only whether a slot holds a key', () => {
    assert.deepEqual(chip.now.slice(4, 7), ['0x1', '0x1', '0x0']);
    assert.doesNotMatch(JSON.stringify(chip), /feedface|deadbeef/);
  });
});
