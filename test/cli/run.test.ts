import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findInstalledRom } from '../../debug-adapter/host/rom-finder';
import { wordBytes } from '../../emulator/firmware/bytes';
import { buildImage } from '../../emulator/firmware/image';
import { code } from '../support/encode';
import { buildFile, readBytes, requireFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { buildKernel, CLI, runKernelOnHost, scratchFile, TOOLCHAIN } from '../support/programs';
import { requireTools } from '../support/requirements';

/** Runs the command for someone who has no ESP-IDF. */
function run(args: string[], env = {}) {
  const home = scratchFile('home');
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, 'run', ...args], {
    encoding: 'utf8',
    env: { HOME: home, USERPROFILE: home, ...env },
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

function assertRefused(args: string[], message: RegExp) {
  const { status, stdout, stderr } = run([...args, '--timeout', '1']);
  assert.deepEqual([status, stdout, stderr.trimEnd().split('\n').length], [2, '', 1], stderr);
  assert.match(stderr, message);
}

const patched = (bytes: Uint8Array, offset: number, ...values: number[]) => {
  const copy = bytes.slice();
  copy.set(values, offset);
  return copy;
};

/** An app that jumps to an address. */
const jumpTo = (address: number) =>
  buildImage(
    [{ address: 0x40030000, data: Uint8Array.from([...wordBytes([address]), ...code('l32r a2, -4; jx a2')]) }],
    0x40030004,
    4 << 20,
  );

describe('esp32s2 run', () => {
  describe('on a bare-metal program', () => {
    requireTools(...TOOLCHAIN, 'cc');
    let elf: string, checksum: string;
    before(() => {
      elf = buildKernel('sort', 1, 'ram');
      checksum = runKernelOnHost('sort', 1);
    });

    it('needs no ROM, prints only the console, and writes statistics', () => {
      const stats = scratchFile('stats.json');
      assert.deepEqual(run([elf, '--timeout', '0.5', '--stats', stats]), { status: 0, stdout: checksum, stderr: '' });
      const { instructions, simulatedSeconds, wallSeconds } = JSON.parse(readFileSync(stats, 'utf8'));
      // It sorts 2000 values, and then idles for most of the 40 million cycles.
      assert.ok(instructions > 2000 * 11 && instructions < 2e6 && wallSeconds > 0);
      assert.equal(simulatedSeconds, 0.5);
    });

    it('ends at the last expected text, and wants the texts in order', () => {
      assert.deepEqual(run([elf, '--expect', 'che', '--expect', 'sum', '--engine', 'interpreter']), {
        status: 0,
        stdout: 'checksum',
        stderr: '',
      });
      const { status, stderr } = run([elf, '--expect', 'sum', '--expect', 'che']);
      assert.deepEqual([status, stderr], [1, 'esp32s2: "che" did not appear within 30 simulated seconds.\n']);
    });

    it('fails on a forbidden text', () => {
      const { status, stderr } = run([elf, '--fail-on', 'nothing', '--fail-on', 'cks']);
      assert.deepEqual([status, stderr], [1, 'esp32s2: The firmware printed "cks".\n']);
    });

    it('refuses an ELF that is cut, for another processor or for another chip', () => {
      const bytes = readBytes(elf);
      for (const length of [20, 200, bytes.length - 1])
        assertRefused([scratchFile('cut.elf', bytes.subarray(0, length))], /cut\.elf is cut short/);
      assertRefused([scratchFile('c3.elf', patched(bytes, 18, 243))], /was built for RISC-V/);
      assertRefused([process.execPath], /was built for .*not ESP32-S2|is not firmware/);
      const textAddress = Buffer.from(bytes).readUInt32LE(32) + 40 + 12;
      assertRefused(
        [scratchFile('s3.elf', patched(bytes, textAddress, 0x20, 0, 0, 0x42))],
        /was built for ESP32-S3, not ESP32-S2/,
      );
      assertRefused(
        [scratchFile('far.elf', patched(bytes, textAddress, 0, 0, 0, 0x70))],
        /at 0x70000000, where an ESP32-S2 has no memory/,
      );
      assertRefused([elf, '--rom', elf], /is not the ESP32-S2 ROM/);
    });
  });

  describe('on unusable input', () => {
    const app = jumpTo(0x40030004);
    const flashWith = (bootloader: Uint8Array) => patched(new Uint8Array(0x2000).fill(0xff), 0x1000, ...bootloader);
    const files: [name: string, content: string | Uint8Array | undefined, message: RegExp][] = [
      ['missing.elf', undefined, /missing\.elf does not exist/],
      ['empty.bin', '', /empty\.bin is empty/],
      ['notes.txt', 'hello', /notes\.txt is not firmware/],
      ['cut.bin', app.subarray(0, 36), /cut\.bin is cut short: it ends inside segment 0/],
      ['flipped.bin', patched(app, 33, 1), /checksum is wrong/],
      ['s3.bin', patched(app, 12, 9), /was built for ESP32-S3, not ESP32-S2/],
      ['esp32-flash.bin', flashWith(patched(app, 12, 0)), /was built for ESP32, not ESP32-S2/],
      [
        'calls-rom.bin',
        jumpTo(0x400121ac),
        /calls UartDwnLdProc, which the built-in ROM lacks.*install ESP-IDF.*--rom/,
      ],
      ['c3.json', '{"flash_files":{"0x0":"a.bin"},"extra_esptool_args":{"chip":"esp32c3"}}', /was built for ESP32-C3/],
      ['broken.json', '{"flash_files":', /is not valid JSON/],
    ];
    for (const [name, content, message] of files) {
      it(`says in one line what is wrong with ${name}`, () => assertRefused([scratchFile(name, content)], message));
    }

    it('refuses bad options', () => {
      const path = scratchFile('app.bin', app);
      assertRefused([path, '--timeout', 'soon'], /number of seconds/);
      assertRefused([path, '--stats', join(path, 'stats.json')], /cannot be written/);
    });
  });

  describe('on real builds', () => {
    requireFirmwareSet();

    it('boots an ESP-IDF project folder, with the ROM from where ESP-IDF installs it', () => {
      const [project, tools] = [scratchFile('my project é'), scratchFile('tools')];
      const romFolder = join(tools, 'tools', 'esp-rom-elfs', '20241011');
      for (const folder of [join(project, 'build'), romFolder]) mkdirSync(folder, { recursive: true });
      copyFileSync(ROM_PATH, join(romFolder, 'esp32s2_rev0_rom.elf'));
      const files = { '0x1000': 'bootloader.bin', '0x8000': 'partitions.bin', '0x10000': 'app.bin' };
      for (const file of Object.values(files))
        copyFileSync(buildFile('idf51-hello', file), join(project, 'build', file));
      writeFileSync(join(project, 'build', 'flasher_args.json'), `\ufeff${JSON.stringify({ flash_files: files })}`);
      const { status, stderr } = run([project, '--expect', 'ESP-ROM', '--expect', 'Hello world!'], {
        IDF_TOOLS_PATH: tools,
      });
      assert.deepEqual([status, stderr], [0, '']);
    });

    it('runs an ELF that calls the ROM on the built-in one', () => {
      assert.equal(run([buildFile('rust-hello-2025b'), '--expect', 'Hello world!']).status, 0);
    });

    it('refuses a flash image that is cut in or before its app', () => {
      const flash = readBytes(buildFile('idf51-hello'));
      for (const length of [0x2000, 0x9000, 0x20000])
        assertRefused([scratchFile('cut.bin', flash.subarray(0, length)), '--rom', ROM_PATH], /is cut short/);
    });
  });
});

describe("the search for Espressif's ROM", () => {
  it('prefers ESP_ROM_ELF_DIR, then the newest that ESP-IDF has, then PlatformIO', () => {
    const home = scratchFile('home');
    const install = (folder: string) => {
      mkdirSync(join(home, folder), { recursive: true });
      writeFileSync(join(home, folder, 'esp32s2_rev0_rom.elf'), '');
      return join(home, folder, 'esp32s2_rev0_rom.elf');
    };
    const env = { ESP_ROM_ELF_DIR: join(home, 'chosen') };
    assert.equal(findInstalledRom(env, home), undefined);
    for (const folder of [
      '.platformio/packages/tool-esp-rom-elfs',
      '.espressif/tools/esp-rom-elfs/20230320',
      '.espressif/tools/esp-rom-elfs/20241011',
      'chosen',
    ]) {
      const path = install(folder);
      assert.equal(findInstalledRom(env, home), path);
    }
  });
});
