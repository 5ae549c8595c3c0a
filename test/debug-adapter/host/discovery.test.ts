import assert from 'node:assert/strict';
import { readFileSync, utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildAt, describeBuild, findBuilds } from '../../../debug-adapter/host/builds/discovery';
import { loadTarget } from '../../../debug-adapter/host/target';
import { targetRequestFor } from '../../../debug-adapter/launch';
import { flatten } from '../../../emulator/firmware/firmware';
import { EXAMPLE, useFolders } from '../../examples/example';
import { Session } from '../../support/firmware-set';
import { exampleParts, LAYOUTS, partitionTable, writeFiles } from '../../support/projects';
import { writeImageForS3 } from '../bad-firmware';

describe('finding builds', () => {
  const newFolder = useFolders();
  const project = (...files: Parameters<typeof writeFiles>[1][]) =>
    writeFiles(join(newFolder(), 'mön projekt 项目'), Object.assign({}, ...files));
  const found = (folder: string) => findBuilds(folder).map(({ kind, path }) => `${kind} ${relative(folder, path)}`);
  const parts = exampleParts();
  const forS3 = () => ({ app: readFileSync(writeImageForS3(newFolder())) });

  const PLACES = {
    'ESP-IDF': 'build',
    PlatformIO: '.pio/build/saola',
    Arduino: 'build/esp32.esp32.esp32s2',
    Cargo: 'target/xtensa-esp32s2-none-elf/release/hello',
  };
  for (const kind of Object.keys(PLACES) as (keyof typeof PLACES)[]) {
    it(`finds the build of a ${kind} project, with its symbols and esp32s2.json`, () => {
      const folder = project(LAYOUTS[kind](parts), { 'esp32s2.json': '{ "board": { "psramMB": 8 } }' });
      assert.deepEqual(found(folder), [`${kind} ${PLACES[kind]}`]);
      const buildFolder = join(folder, PLACES[kind].replace('/hello', ''));
      for (const request of [{ firmware: folder }, { firmware: buildFolder }, targetRequestFor({}, folder)]) {
        const { elf, options } = loadTarget({ ...request, rom: 'builtin' });
        assert.ok(elf?.symbol('main'));
        assert.equal(options.psramSize, 8 << 20);
        assert.equal(flatten(options.firmware.flash)[0x10000], 0xe9);
      }
    });
  }

  it('says how to build each kind of project that has not been built', () => {
    const cases = [
      [{ 'CMakeLists.txt': '' }, /holds no ESP-IDF build\. Run "idf.py build"/],
      [{ 'platformio.ini': '', 'CMakeLists.txt': '' }, /holds no PlatformIO build\. Run "pio run"/],
      [{ 'Blink.ino': '' }, /holds no Arduino build\. .*Export Compiled Binary/],
      [{ 'Cargo.toml': '', 'sdkconfig.defaults': '' }, /holds no Cargo build\. Run "cargo build"/],
      [{ 'notes.txt': '' }, /nor one of PlatformIO, Arduino or Cargo/],
      [{ 'wokwi.toml': '[wokwi]\nfirmware = "out/a.bin"' }, /wokwi.toml names .*a.bin, which is not a finished build/],
    ] as const;
    for (const [files, message] of cases) assert.throws(() => findBuilds(project(files)), message);
  });

  it('names the other chip, and says how to build for this one', () => {
    const cases = [
      [LAYOUTS['ESP-IDF'](parts, 'build', 'esp32c3'), /for ESP32-C3, not ESP32-S2\. Run "idf.py set-target esp32s2/],
      [LAYOUTS.PlatformIO(forS3()), /for ESP32-S3, not ESP32-S2\. Set "board" in platformio.ini/],
      [LAYOUTS.Arduino(forS3()), /for ESP32-S3, not ESP32-S2\. Choose an ESP32-S2 board/],
      [LAYOUTS.Cargo(parts, 'xtensa-esp32-espidf/debug'), /for ESP32, not ESP32-S2\. Run "cargo build"/],
      [LAYOUTS.Cargo(parts, 'riscv32imc-unknown-none-elf/debug'), /for a RISC-V chip, not/],
    ] as const;
    for (const [files, message] of cases) assert.throws(() => findBuilds(project(files)), message);
  });

  it('lists several builds newest first, without those for other chips', () => {
    const { PlatformIO } = LAYOUTS;
    const folder = project(PlatformIO(parts, 'a'), PlatformIO(parts, 'b'), PlatformIO(forS3(), 'c'));
    utimesSync(join(folder, '.pio/build/a/firmware.bin'), 1000, 1000);
    assert.deepEqual(found(folder), ['PlatformIO .pio/build/b', 'PlatformIO .pio/build/a']);
    assert.equal(describeBuild(findBuilds(folder)[1], (1000 + 3 * 3600) * 1e3), 'PlatformIO, built 3 hours ago');
    assert.throws(() => buildAt(folder), /holds 2 builds\. Name one of them: ".*\/b", ".*\/a"\.$/);
  });

  it('finds builds in other build folders, projects below the folder, and Cargo workspaces', () => {
    assert.deepEqual(found(project(LAYOUTS['ESP-IDF'](parts, 'build_s2/debug'))), ['ESP-IDF build_s2/debug']);
    const top = project({ 'README.md': '' });
    writeFiles(join(top, 'firmware/sensor'), { ...LAYOUTS.PlatformIO(parts), 'esp32s2.json': '{}' });
    writeFiles(join(top, 'node_modules/other'), LAYOUTS.PlatformIO(parts));
    assert.deepEqual(found(top), ['PlatformIO firmware/sensor/.pio/build/saola']);
    assert.equal(targetRequestFor({}, top).config, join(top, 'firmware/sensor/esp32s2.json'));
    const workspace = project(LAYOUTS.Cargo(parts), { 'app/Cargo.toml': '' });
    assert.deepEqual(found(join(workspace, 'app')), [`Cargo ../${PLACES.Cargo}`]);
    assert.deepEqual(found(EXAMPLE), ['ELF blinky.elf']);
  });

  it("takes a PlatformIO build of ESP-IDF by its own files, not by ESP-IDF's list", () => {
    const list = {
      flash_files: { '0x20000': 'a.bin' },
      app: { file: 'a.bin' },
      'partition-table': { offset: '0xa000' },
    };
    const partitions = partitionTable(['factory', 0, 0, 0x20000, 0x100000], ['fs', 1, 0x82, 0x200000, 0x600000]);
    const folder = project(LAYOUTS.PlatformIO({ ...parts, partitions }), {
      '.pio/build/saola/flasher_args.json': JSON.stringify(list),
      '.pio/build/saola/littlefs.bin': 'files',
    });
    const firmware = buildAt(folder).load();
    const flash = Buffer.from(flatten(firmware.flash));
    assert.deepEqual([flash[0xa000], flash[0x20000], flash.toString('latin1', 0x200000)], [0xaa, 0xe9, 'files']);
    assert.equal(firmware.flashSize, 8 << 20);
    new Session({ firmware }).waitFor('Hello from the ESP32-S2!');
  });

  it('boots the whole build around the ELF that "program" names', () => {
    const folder = project(LAYOUTS.Arduino(parts));
    const program = join(folder, PLACES.Arduino, 'Sketch.ino.elf');
    const { firmware, elf } = targetRequestFor({ program }, folder);
    assert.deepEqual([firmware, elf], [join(folder, PLACES.Arduino), program]);
  });

  it('takes the symbols of the bootloader from an ESP-IDF build', () => {
    const usual = project(LAYOUTS['ESP-IDF'](parts), { 'build/bootloader/bootloader.elf': parts.elf });
    const described = project(LAYOUTS['ESP-IDF'](parts), {
      'build/project_description.json': JSON.stringify({ bootloader_elf: join(EXAMPLE, 'blinky.elf') }),
    });
    for (const firmware of [usual, described]) assert.ok(loadTarget({ firmware, rom: 'builtin' }).bootloaderElf);
  });

  describe('through wokwi.toml', () => {
    const two = () => [LAYOUTS.PlatformIO(parts, 'a'), LAYOUTS.PlatformIO(parts, 'b')];
    const toml = "[wokwi]\r\nversion = 1\r\nfirmware = '.pio\\build\\b\\firmware.bin'\r\n";

    it('takes the build that it names, however the file was saved', () => {
      for (const text of [
        toml,
        toml.replaceAll(' ', '\u00a0').replaceAll('\n', ''),
        `\ufeff${toml}`,
        Buffer.from(`\ufeff${toml}`, 'utf16le'),
      ]) {
        const folder = project(...two(), { 'wokwi.toml': text });
        assert.deepEqual(found(folder), ['Wokwi wokwi.toml']);
        assert.equal(buildAt(join(folder, 'wokwi.toml')).elf, join(folder, '.pio/build/b/firmware.elf'));
      }
    });

    it('loads files in any place', () => {
      const text = '[wokwi]\nfirmware = "out/x.bin"\nelf = "out/y"';
      const firmware = project({ 'wokwi.toml': text, 'out/x.bin': parts.app, 'out/y': parts.elf });
      const { elf, options } = loadTarget({ firmware, rom: 'builtin' });
      assert.ok(elf?.symbol('main'));
      new Session({ firmware: options.firmware }).waitFor('Hello from the ESP32-S2!');
    });

    it('passes over one that is stale, and says what is wrong with one that is named', () => {
      assert.equal(found(project(...two(), { 'wokwi.toml': '[wokwi]\nfirmware = "gone.bin"' })).length, 2);
      const named = (text: string | Buffer) => () => buildAt(join(project({ 'wokwi.toml': text }), 'wokwi.toml'));
      assert.throws(named('[wokwi]\nfirmware = build/a.bin'), /wokwi.toml:2:\d+: This is not TOML/);
      assert.throws(named(Buffer.from('[wokwi]\nelf = "größe.elf"', 'latin1')), /Save it as UTF-8/);
      assert.throws(named('wokwi = 1'), /has no "firmware" under \[wokwi\]/);
      assert.throws(named('[wokwi]\nfirmware = "wokwi.toml"'), /not a finished build/);
    });
  });
});
