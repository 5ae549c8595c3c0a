import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Module } from '../../../debug-adapter/debuginfo/module';
import { buildAt } from '../../../debug-adapter/host/builds/discovery';
import { checkElfMatch } from '../../../debug-adapter/host/elf-match';
import { LIMITS } from '../../../emulator/core/limits';
import { endOf } from '../../../emulator/firmware/bytes';
import { Elf } from '../../../emulator/firmware/elf';
import { flatten, readApp, readFirmware, type Firmware } from '../../../emulator/firmware/firmware';
import { buildImage, readImage } from '../../../emulator/firmware/image';
import { readPartitionCsv } from '../../../emulator/firmware/partition-csv';
import { buildPartitionTable } from '../../../emulator/firmware/partition-table';
import { reflash } from '../../../emulator/firmware/reflash';
import { readRomElf } from '../../../emulator/rom/rom';
import { scratchFile } from '../../support/programs';
import { exampleParts, partitionTable, writeFiles } from '../../support/projects';
import type { SeededRandom } from '../../support/seeded-random';
import { unlessRefused, type Reader } from '../harness';
import { encode, mutateFile, mutateJson, mutateText, oneIn, setField, wordsAt, type Field } from '../mutate';
import { CARGO_CONFIG, FLASHER_ARGS, PARTITION_CSV, uf2Of, WOKWI } from '../samples';
import { cString, DATA, symbolSections, words, writeElf } from '../write-elf';

const { elf, app } = exampleParts();
const soundElf = new Elf(elf);
const bootloader = buildImage(soundElf.loadable.slice(0, 1), soundElf.entry, 1 << 20);
const partitions = partitionTable(
  ['nvs', 1, 2, 0x9000, 0x4000],
  ['otadata', 1, 0, 0xd000, 0x2000],
  ['app', 0, 0x10, 0x1_0000, 0x8_0000],
  ['files', 1, 0x82, 0x9_0000, 0x1_0000],
);
const flash = flatten(readApp(app, { bootloader, partitionTable: { address: 0x8000, data: partitions } }).flash);

/** As little as passes for the ROM: a table with one entry, which copies 16 bytes to RAM. */
const rom = writeElf([
  ...symbolSections(['_data_start', '_data_end', 'ets_printf'].flatMap(cString), [
    [0, 0x4000_0400, 0],
    [12, 0x4000_0410, 0],
    [22, 0x4000_fee0, 0],
  ]),
  { name: '.text', flags: 6, address: 0x4000_0400, data: words(DATA, DATA + 16, 0x4000_1000, 0) },
  { name: '.data', flags: 3, address: DATA, data: words(1, 2, 3, 4) },
]);
setField(rom, [24, 4], 0x4000_0400);

const halvesAt = (...offsets: number[]) => offsets.map((offset): Field => [offset, 2]);
const shifted = (fields: Field[], by: number) => fields.map(([offset, size]): Field => [offset + by, size]);

function elfFields(bytes: Uint8Array) {
  const header = Buffer.from(bytes.subarray(0, 52));
  const symbols = new Elf(bytes).section('.symtab')!.data.byteOffset - bytes.byteOffset;
  return [
    [...wordsAt(24, 3), ...halvesAt(4, 16, 18, 42, 44, 46, 48, 48, 50), ...wordsAt(header.readUInt32LE(28), 16)],
    wordsAt(header.readUInt32LE(32), 10 * header.readUInt16LE(48)),
    wordsAt(header.readUInt32LE(32), 10 * 5),
    wordsAt(symbols, 4 * 6),
  ];
}

const imageFields = (image: Uint8Array): Field[] => [
  ...[0, 1, 3, 12, 23].map((offset): Field => [offset, 1]),
  ...wordsAt(4, 2),
  ...readImage(image).segments.flatMap(({ offset }) => wordsAt(offset - 8, 2)),
];

const TABLE_FIELDS = [0, 32, 64, 96].flatMap((at): Field[] => [[at + 2, 1], [at + 3, 1], ...wordsAt(at + 4, 2)]);

/** Does what a run does with firmware before the chip starts. */
function use(firmware: Firmware, withSavedChip: boolean) {
  assert.ok(firmware.flashSize <= LIMITS.flashBytes, `It asks for ${firmware.flashSize} bytes of flash.`);
  for (const segment of firmware.flash) assert.ok(endOf(segment) <= firmware.flashSize, 'A part is outside the flash.');
  checkElfMatch({ elf: soundElf, options: { firmware }, pinLabels: {} });
  return withSavedChip ? reflash(flash, firmware) : firmware;
}

/** A few bytes can ask for the largest flash chip, and a run holds a few copies of its flash. */
const ofFirmware = (quick: number, prepare: (random: SeededRandom) => () => Firmware): Reader => ({
  quick,
  spareBytes: 8 * LIMITS.flashBytes,
  prepare(random) {
    const [read, withSavedChip] = [prepare(random), oneIn(random, 4)];
    return () => use(read(), withSavedChip);
  },
});

const ofFile = (quick: number, ...samples: [Uint8Array, Field[]][]) =>
  ofFirmware(quick, (random) => {
    const bytes = mutateFile(random, ...random.pick(samples));
    return () => readFirmware(bytes);
  });

const CARGO_PROGRAM = 'target/xtensa-esp32s2-none-elf/debug/app';
let folder: string | undefined;

/** Reads a build of which one file has been replaced. */
function buildWith(name: string, content: Uint8Array, named = name) {
  if (!folder) {
    mkdirSync((folder = scratchFile('build')));
    const parts = { 'app.bin': app, 'app.elf': elf, 'bootloader.bin': bootloader, 'partitions.bin': partitions };
    writeFiles(folder, { ...parts, [CARGO_PROGRAM]: elf, '.cargo/config.toml': '', 'partitions.csv': PARTITION_CSV });
    writeFiles(join(folder, 'pio'), { 'firmware.bin': app, 'bootloader.bin': bootloader, 'spiffs.bin': 'files' });
  }
  const path = join(writeFiles(folder, { [name]: content }), named);
  return () => buildAt(path).load();
}

const [ELF_FIELDS, ROM_FIELDS] = [elf, rom].map(elfFields);
const uf2 = (data: Uint8Array, address: number): [Uint8Array, Field[]] => {
  const bytes = uf2Of(data, address);
  return [bytes, [0, 512, bytes.length - 512].flatMap((at) => [...wordsAt(at + 8, 8), ...wordsAt(at + 508, 1)])];
};

export const FIRMWARE_READERS: Record<string, Reader> = {
  elf: ofFirmware(100, (random) => {
    const bytes = mutateFile(random, elf, random.pick(ELF_FIELDS));
    // Without sections, it is loaded by its program headers.
    if (oneIn(random, 8)) bytes.fill(0, 48, 50);
    return () => {
      const module = unlessRefused(() => new Module('app', new Elf(bytes)));
      for (const symbol of module?.functions.named('main') ?? []) module?.framesAt(module.bodyOf(symbol));
      return readFirmware(bytes);
    };
  }),
  rom: {
    quick: 100,
    prepare(random) {
      const bytes = mutateFile(random, rom, random.pick(ROM_FIELDS));
      return () => readRomElf(bytes);
    },
  },
  image: ofFile(
    150,
    [app, imageFields(app)],
    [flash, [...shifted(imageFields(bootloader), 0x1000), ...shifted(imageFields(app), 0x1_0000)]],
    [flash, shifted(TABLE_FIELDS, 0x8000)],
    [flash.subarray(0x1000), [...imageFields(bootloader), ...shifted(TABLE_FIELDS, 0x7000)]],
  ),
  uf2: ofFile(80, uf2(app, 0), uf2(flash.subarray(0x1000), 0x1000)),
  partitions: ofFirmware(40, (random) =>
    buildWith('pio/partitions.bin', mutateFile(random, partitions, TABLE_FIELDS), 'pio'),
  ),
  'flasher-args': ofFirmware(80, (random) => buildWith('args.json', encode(random, mutateJson(random, FLASHER_ARGS)))),
  'partition-csv': ofFirmware(80, (random) => {
    const text = mutateText(random, PARTITION_CSV, [',', '"', 'K', 'M', '0x', '-', 'app', '__proto__', ':']);
    return () =>
      readApp(app, { partitionTable: { address: 0x8000, data: buildPartitionTable(readPartitionCsv(text, 0x8000)) } });
  }),
  'cargo-config': ofFirmware(60, (random) => {
    const text = mutateText(random, CARGO_CONFIG, ['[', '{a=', '=', '__proto__', '\\u0000', '--partition-table', '0']);
    return buildWith('.cargo/config.toml', encode(random, text), CARGO_PROGRAM);
  }),
  wokwi: ofFirmware(80, (random) => {
    const text = mutateText(random, WOKWI, [
      'a.',
      '{a=',
      '"""',
      '1979-05-27',
      '__proto__',
      'wokwi.toml',
      '\\u0000',
      '\\n',
    ]);
    return buildWith('wokwi.toml', encode(random, text));
  }),
};
