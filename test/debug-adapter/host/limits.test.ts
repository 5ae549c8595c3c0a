import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { buildAt } from '../../../debug-adapter/host/builds/discovery';
import { TextFile } from '../../../debug-adapter/host/text-file';
import { Elf } from '../../../emulator/firmware/elf';
import { readFirmware } from '../../../emulator/firmware/firmware';
import { useFolders } from '../../examples/example';
import { times } from '../../fuzz/grown';
import { cString, CODE, symbolSections, TEXT, writeElf } from '../../fuzz/write-elf';
import { scratchFile } from '../../support/programs';
import { exampleParts, partitionTable, writeFiles } from '../../support/projects';

const refusal = (message: RegExp) => ({ name: 'InputError', message });
const load = (path: string) => () => buildAt(path).load();

/** It takes no room on the disk. */
function sparseFile(name: string, megabytes: number, start = '') {
  const path = scratchFile(name, start);
  truncateSync(path, megabytes * 2 ** 20);
  return path;
}

describe('the limits of files', () => {
  const newFolder = useFolders();
  const flashing = (files: object) => load(scratchFile('flasher_args.json', JSON.stringify({ flash_files: files })));

  it('refuse a file that is too large for its kind', () => {
    assert.throws(load(sparseFile('app.bin', 2048)), refusal(/app\.bin is larger than 1 GB/));
    assert.throws(load(sparseFile('wokwi.toml', 600)), refusal(/is larger than 4 MB/));
    assert.throws(load(sparseFile('flasher_args.json', 5, '{ ')), refusal(/is larger than 4 MB/));
    assert.throws(() => new TextFile(sparseFile('esp32s2.json', 5)), refusal(/is larger than 4 MB/));
  });

  it('refuse a device or a pipe without opening it', function () {
    if (process.platform === 'win32') this.skip();
    const pipe = scratchFile('pipe');
    execFileSync('mkfifo', [pipe]);
    for (const path of ['/dev/null', pipe]) {
      assert.throws(load(path), refusal(/is a device or a pipe/));
      assert.throws(() => new TextFile(path), refusal(/is a device or a pipe/));
      assert.throws(flashing({ '0x1000': path }), refusal(/is a device or a pipe/));
    }
  });

  it('refuse more files for flash, or more bytes, than a chip could take', () => {
    const repeated = (count: number, path: string) => Object.fromEntries(times(count, (index) => [index, path]));
    assert.throws(flashing(repeated(257, 'app.bin')), refusal(/more than 256 "flash_files"/));
    assert.throws(flashing(repeated(256, sparseFile('data.bin', 8))), refusal(/reaches past 128 MB/));
  });

  it('keep to one short line whatever path a file names', () => {
    for (const path of ['a\nb', 'a\0b', 'a'.repeat(100_000)]) {
      assert.throws(flashing({ '0x1000': path }), refusal(/^.{1,600}$/));
      const wokwi = scratchFile('wokwi.toml', `[wokwi]\nfirmware = ${JSON.stringify(path)}`);
      assert.throws(load(wokwi), refusal(/^.{1,600}$/));
    }
  });

  it('refuse a file system that the partition table puts outside the flash', () => {
    const table = partitionTable(['app', 0, 0, 0x1_0000, 0x10_0000], ['files', 1, 0x82, 0xf000_0000, 0x1000]);
    const files = { 'firmware.bin': exampleParts().app, 'partitions.bin': table, 'spiffs.bin': 'files' };
    assert.throws(load(join(writeFiles(newFolder(), files))), refusal(/spiffs\.bin goes past the end of the flash/));
  });

  it('refuse an ELF file whose sections all hold the same bytes', () => {
    const section = { ...TEXT, data: new Uint8Array(0x1_0000) };
    assert.throws(() => readFirmware(writeElf(times(5000, () => section))), refusal(/its sections overlap/));
  });

  it('keep the names of symbols in proportion to their table', () => {
    const names = cString('a'.repeat(10_000));
    const { symbols } = new Elf(
      writeElf(
        symbolSections(
          names,
          times(10_000, (index) => [index, CODE, 4]),
        ),
      ),
    );
    assert.equal(symbols[1].name.length, 9999);
    assert.ok(symbols.reduce((sum, { name }) => sum + name.length, 0) < 34 * names.length);
  });
});
