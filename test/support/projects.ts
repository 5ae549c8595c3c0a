import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Elf } from '../../emulator/firmware/elf';
import { buildImage } from '../../emulator/firmware/image';
import { EXAMPLE_ELF } from '../examples/example';
import { buildFile, readBytes } from './firmware-set';

type Files = Record<string, string | Uint8Array | undefined>;

/** What a build is made of. */
export interface Parts {
  app?: Uint8Array;
  elf?: Uint8Array;
  bootloader?: Uint8Array;
  partitions?: Uint8Array;
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function partsOf(name: string): Parts {
  const read = (file: string) => {
    try {
      return readBytes(buildFile(name, file));
    } catch {
      return undefined;
    }
  };
  const [app, elf, bootloader, partitions] = ['app.bin', 'program.elf', 'bootloader.bin', 'partitions.bin'].map(read);
  return { app, elf, bootloader, partitions };
}

/** The example as an ELF and an app image, which need no firmware set. */
export function exampleParts() {
  const elf = new Elf(new Uint8Array(readFileSync(EXAMPLE_ELF)));
  return { elf: elf.bytes, app: buildImage(elf.loadable, elf.entry, 4 << 20) };
}

/** Rows of label, type, subtype, offset and size, in the layout of ESP-IDF's esp_partition_info_t. */
export function partitionTable(...rows: [string, number, number, number, number][]) {
  const table = Buffer.alloc(0xc00, 0xff);
  rows.forEach(([label, type, subtype, offset, size], index) => {
    const entry = table.subarray(32 * index, 32 * index + 32).fill(0);
    entry.set([0xaa, 0x50, type, subtype]);
    entry.writeUInt32LE(offset, 4);
    entry.writeUInt32LE(size, 8);
    entry.write(label, 12);
  });
  return new Uint8Array(table);
}

/** The files that each tool leaves in a project. */
export const LAYOUTS = {
  'ESP-IDF': ({ app, elf, bootloader, partitions }: Parts, build = 'build', chip = 'esp32s2'): Files => ({
    'CMakeLists.txt': 'project(hello)\n',
    [`${build}/hello.bin`]: app,
    [`${build}/hello.elf`]: elf,
    [`${build}/bootloader/bootloader.bin`]: bootloader ?? app,
    [`${build}/partition_table/partition-table.bin`]: partitions ?? '',
    [`${build}/flasher_args.json`]: JSON.stringify({
      flash_files: {
        '0x1000': 'bootloader/bootloader.bin',
        '0x10000': 'hello.bin',
        '0x8000': 'partition_table/partition-table.bin',
      },
      app: { offset: '0x10000', file: 'hello.bin' },
      extra_esptool_args: { chip },
    }),
  }),
  PlatformIO: ({ app, elf, bootloader, partitions }: Parts, environment = 'saola'): Files => ({
    'platformio.ini': `[env:${environment}]\nboard = esp32-s2-saola-1\n`,
    [`.pio/build/${environment}/firmware.bin`]: app,
    [`.pio/build/${environment}/firmware.elf`]: elf,
    [`.pio/build/${environment}/bootloader.bin`]: bootloader,
    [`.pio/build/${environment}/partitions.bin`]: partitions,
    '.pio/build/project.checksum': '0',
  }),
  Arduino: ({ app, elf, bootloader, partitions }: Parts, board = 'esp32s2'): Files => ({
    'Sketch.ino': 'void setup() {}\nvoid loop() {}\n',
    [`build/esp32.esp32.${board}/Sketch.ino.bin`]: app,
    [`build/esp32.esp32.${board}/Sketch.ino.elf`]: elf,
    [`build/esp32.esp32.${board}/Sketch.ino.bootloader.bin`]: bootloader,
    [`build/esp32.esp32.${board}/Sketch.ino.partitions.bin`]: partitions,
  }),
  Cargo: ({ elf }: Parts, profile = 'xtensa-esp32s2-none-elf/release'): Files => ({
    'Cargo.toml': '[package]\nname = "hello"\n',
    [`target/${profile}/hello`]: elf,
    [`target/${profile}/hello.d`]: 'hello: src/main.rs\n',
    [`target/${profile}/deps/hello-0123456789abcdef`]: elf,
    [`target/${profile}/.cargo-lock`]: '',
    'target/release/build-script': '\x7fELF',
  }),
};
