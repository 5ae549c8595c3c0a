import assert from 'node:assert/strict';
import fc from 'fast-check';
import { exportImage, importImage } from '../../../emulator/config/efuse-images';
import { efuseValues } from '../../../emulator/config/efuse-values';
import { BenchChip } from '../../support/bench-chip';
import { assertProperty } from '../../support/properties';

const KEY = Uint8Array.from({ length: 32 }, (_, n) => n + 1);

/** The read registers by their offsets in the manual, and the same as settings. */
const REGISTERS = {
  0x2c: 1 << 23,
  0x34: (4 << 24) | (8 << 28),
  0x3c: 3 << 6,
  0x44: 0x03d12b3c,
  0x48: 0x84f7,
  0x7c: 0x1234,
  0x94: 0x22110200,
  0x98: 0x554433,
  ...Object.fromEntries(
    [0, 4, 8, 12, 16, 20, 24, 28].flatMap((at) => [
      [0x9c + at, Buffer.from(KEY).readUInt32BE(28 - at)],
      [0xbc + at, Buffer.from(KEY).readUInt32LE(at)],
    ]),
  ),
};
const SETTINGS = {
  WR_DIS: '0x00800000',
  KEY_PURPOSE_0: 'XTS_AES_128_KEY',
  KEY_PURPOSE_1: 'HMAC_UP',
  UART_PRINT_CONTROL: 'NEVER',
  MAC: '84:f7:03:d1:2b:3c',
  OPTIONAL_UNIQUE_ID: 0,
  BLK_VERSION_MINOR: 0,
  USER_DATA: `0x${'1234'.padStart(64, '0')}`,
  CUSTOM_MAC: '02:11:22:33:44:55',
};

function files(registers: Record<number, number>) {
  const [joint, virtual] = [Buffer.alloc(336), Buffer.alloc(512)];
  for (const [offset, value] of Object.entries(registers)) {
    joint.writeUInt32LE(value >>> 0, Number(offset) - 0x2c);
    virtual.writeUInt32BE(value >>> 0, 508 - Number(offset));
  }
  return { joint: new Uint8Array(joint), virtual: new Uint8Array(virtual) };
}

function asSettings({ settings, keys }: ReturnType<typeof importImage>) {
  const slots = Object.entries(keys).map(([name, bytes]) => [name, { file: name, bytes }]);
  return { ...settings, ...Object.fromEntries(slots) };
}

describe("espefuse's files", () => {
  const imported = { settings: SETTINGS, keys: { KEY0: KEY, KEY1: KEY }, notes: [] };
  for (const layout of ['joint', 'virtual'] as const) {
    const image = files(REGISTERS)[layout];
    it(`imports a ${layout} file`, () => assert.deepEqual(importImage(image), imported));
    it(`exports a ${layout} file`, () =>
      assert.deepEqual(exportImage(efuseValues(asSettings(imported)), layout), image));
  }

  it('gives a chip the registers that were dumped', () => {
    const chip = new BenchChip({ efuses: asSettings(imported) });
    for (const [offset, value] of Object.entries(REGISTERS))
      assert.equal(chip.read(0x3f41a000 + Number(offset)), (value as number) >>> 0);
  });

  it('keeps every bit of any chip', () => {
    assertProperty(
      fc.property(fc.uint8Array({ minLength: 336, maxLength: 336 }), (image) => {
        image[23] = 0;
        assert.deepEqual(exportImage(efuseValues(asSettings(importImage(image))), 'joint'), image);
      }),
    );
  });

  it('says what a dump cannot show', () => {
    assert.match(importImage(files({ 0x30: 1 << 2 }).joint).notes.join(), /^KEY2 is read-protected[^;]*$/);
  });

  it('refuses what is not from this chip', () => {
    assert.throws(() => importImage(new Uint8Array(124)), /has 124 bytes.*336.*512/);
    assert.throws(() => importImage(files({ 0x40: 1 << 24 }).joint), /no fuses/);
  });
});
