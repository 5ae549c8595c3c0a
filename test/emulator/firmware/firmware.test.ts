import assert from 'node:assert/strict';
import { createCipheriv } from 'node:crypto';
import { flatten, NO_FIRMWARE, partitionsIn, readApp, readFirmware } from '../../../emulator/firmware/firmware';
import { defaultPartitions } from '../../../emulator/firmware/default-partitions';
import { reflash } from '../../../emulator/firmware/reflash';
import { Session } from '../../support/firmware-set';
import { exampleParts, partitionTable } from '../../support/projects';

const MB = 1 << 20;
const { app, elf } = exampleParts();

/** By the UF2 specification: 256 bytes in each block of 512. */
function uf2(parts: [number, Uint8Array][], family = 0xbfdd4eee) {
  const payloads = parts.flatMap(([address, data]) =>
    Array.from(
      { length: Math.ceil(data.length / 256) },
      (_, n) => [address + 256 * n, data.subarray(256 * n, 256 * n + 256)] as const,
    ),
  );
  const blocks = payloads.map(([address, data], number) => {
    const block = Buffer.alloc(512);
    [0x0a324655, 0x9e5d5157, 0x2000, address, 256, number, payloads.length, family].forEach((word, n) =>
      block.writeUInt32LE(word, 4 * n),
    );
    block.set(data, 32);
    block.writeUInt32LE(0x0ab16f30, 508);
    return block;
  });
  return new Uint8Array(Buffer.concat(blocks));
}

const OTA_TABLE = partitionTable(
  ['nvs', 1, 2, 0x9000, 0x5000],
  ['otadata', 1, 0, 0xe000, 0x2000],
  ['app0', 0, 0x10, 0x10000, 0x100000],
  ['spiffs', 1, 0x82, 0x200000, 0x100000],
);

/** As `esptool merge-bin --pad-to-size 4MB` makes it. */
function merged() {
  const image = new Uint8Array(4 * MB).fill(0xff);
  image.set(app, 0x1000);
  image.set(OTA_TABLE, 0x8000);
  image.set(app, 0x10000);
  return image;
}

describe('a UF2 file', () => {
  it('runs as an app, at address 0 for a UF2 bootloader or at its place in flash', () => {
    for (const address of [0, 0x10000]) new Session({ firmware: readFirmware(uf2([[address, app]])) }).waitFor('Hello');
  });

  it('is flashed as it is when it has a bootloader, without the blocks for other chips', () => {
    const ours = uf2([
      [0x1000, app],
      [0x8000, OTA_TABLE],
      [0x10000, app],
    ]);
    const firmware = readFirmware(new Uint8Array([...uf2([[0, app]], 0xc47e5767), ...ours]));
    const flash = flatten(firmware.flash);
    assert.deepEqual([firmware.directStart, flash[0], flash[0x1000], flash[0x8000]], [undefined, 0xff, 0xe9, 0xaa]);
    assert.deepEqual(flash.subarray(0x10000, 0x10000 + app.length), app);
  });

  it('is refused if it is for another chip, cut short or damaged', () => {
    const good = uf2([[0, app]]);
    assert.throws(() => readFirmware(uf2([[0, app]], 0xc47e5767)), /built for ESP32-S3/);
    for (const cut of [100, 512]) assert.throws(() => readFirmware(good.subarray(0, -cut)), /is cut short/);
    assert.throws(() => readFirmware(good.with(1023, 0)), /block 1 is not a UF2 block/);
    assert.throws(() => readFirmware(uf2([[0xf000_0000, app]])), /reaches past 128 MB/);
  });
});

describe('an app alone', () => {
  it('gets NVS, file systems and a flash header', () => {
    const flash = flatten(readFirmware(elf).flash);
    assert.deepEqual(
      partitionsIn(flash).map(({ label, subtype, offset }) => [label, subtype, offset]),
      [
        ['nvs', 2, 0x9000],
        ['phy_init', 1, 0xf000],
        ['factory', 0, 0x10000],
        ['vfs', 0x81, 2 * MB],
        ['spiffs', 0x82, 3 * MB],
        ['coredump', 3, 0x3f0000],
      ],
    );
    assert.deepEqual([flash[0x1000], flash[0x1003] >> 4], [0xe9, 2]);
  });

  it('gets partitions that hold it, fit the chip and do not overlap, whatever its size', () => {
    for (const flashSize of [MB, 4 * MB, 16 * MB]) {
      for (let size = 0x100; size <= flashSize - 0x10000; size += 0x7f00) {
        const partitions = defaultPartitions(size, flashSize);
        assert.ok(partitions[2].size >= size);
        partitions.forEach(({ offset, size }, n) =>
          assert.ok(size > 0 && offset + size <= (partitions[n + 1]?.offset ?? flashSize)),
        );
      }
    }
  });

  it('has the OTA data select it', () => {
    const flash = Buffer.from(flatten(readApp(app, { partitionTable: { address: 0x8000, data: OTA_TABLE } }).flash));
    // Sequence number 1, and zlib's crc32 of those four bytes from 0xFFFFFFFF.
    assert.deepEqual([flash.readUInt32LE(0xe000), flash.readUInt32LE(0xe01c)], [1, 0x4743989a]);
  });

  it('is refused if its partition is too small', () => {
    const data = partitionTable(['factory', 0, 0, 0x10000, 0x100]);
    assert.throws(() => readApp(app, { partitionTable: { address: 0x8000, data } }), /its partition has 256/);
  });

  it('is left to the ROM if more follows its RAM segments, as in a simple-boot image', () => {
    const { flash, directStart } = readFirmware(new Uint8Array([...app, 1, 2, 3, 4]));
    assert.deepEqual([flash[0].address, flash[0].data.length, directStart], [0x1000, app.length + 4, undefined]);
  });
});

describe('an encrypted flash image', () => {
  it('is told from random bytes by its erased first sector', () => {
    const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(0x20000));
    assert.throws(() => readFirmware(noise), /is not firmware.*If it is encrypted, merge it/);
    assert.equal(readFirmware(noise.fill(0xff, 0, 0x1000)).flash[0].data.length, 0x20000);
  });
});

describe('flashing over earlier contents', () => {
  const earlier = new Uint8Array(4 * MB).fill(0x55);
  const at = (firmware: Parameters<typeof reflash>[1], ...addresses: number[]) => {
    const [{ data }] = reflash(earlier, firmware).flash;
    return addresses.map((address) => data[address]);
  };

  it('erases the sectors that a build touches, and no others', () => {
    const end = 0x10000 + Math.ceil(app.length / 0x1000) * 0x1000;
    assert.deepEqual(
      at(readFirmware(app), 0xfff, 0x8fff, 0x9000, 0x10000, end - 1, end),
      [0x55, 0xff, 0x55, 0xe9, 0xff, 0x55],
    );
  });

  it('spares data partitions that a merged image only pads over, but not the OTA data', () => {
    assert.deepEqual(at(readFirmware(merged()), 0x9000, 0xdfff, 0xe000, 0x200000), [0x55, 0x55, 0xff, 0x55]);
  });

  it('replaces the whole of a data partition that the image has something for', () => {
    assert.deepEqual(at(readFirmware(merged().with(0x200000, 7)), 0x200000, 0x2fffff), [7, 0xff]);
  });

  it('never shrinks the chip, and keeps its size when nothing is flashed', () => {
    const sizeAfter = (size: number, firmware = readFirmware(app)) => reflash(new Uint8Array(size), firmware).flashSize;
    assert.deepEqual([sizeAfter(8 * MB), sizeAfter(2 * MB), sizeAfter(2 * MB, NO_FIRMWARE)], [8 * MB, 4 * MB, 2 * MB]);
  });

  it('does not start a lone app that has since been spoilt', () => {
    const [{ data }] = reflash(earlier, readFirmware(elf)).flash;
    assert.equal(reflash(data.fill(0xff, 0x10010, 0x11000), NO_FIRMWARE).directStart, undefined);
  });

  it('still starts a lone app that an earlier run flashed', () => {
    const firmware = reflash(reflash(earlier, readFirmware(elf)).flash[0].data, NO_FIRMWARE);
    new Session({ firmware }).waitFor('Hello');
  });
});
