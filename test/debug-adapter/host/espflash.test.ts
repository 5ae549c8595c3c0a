import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildAt } from '../../../debug-adapter/host/builds/discovery';
import { flatten, partitionsIn } from '../../../emulator/firmware/firmware';
import { useFolders } from '../../examples/example';
import { Session } from '../../support/firmware-set';
import { exampleParts, LAYOUTS, partitionTable, writeFiles } from '../../support/projects';

const TRIPLE = 'xtensa-esp32s2-none-elf';
const TABLE = 'factory, app, factory, 0x20000, 1M\nstorage, data, littlefs, , 6M\n';
const runner = (value: string, target = TRIPLE) => ({
  '.cargo/config.toml': `[target.${target}]\nrunner = ${value}\n`,
});

describe("a Cargo build's partition table", () => {
  const newFolder = useFolders();
  const project = (files: Parameters<typeof writeFiles>[1]) =>
    writeFiles(newFolder(), { ...LAYOUTS.Cargo(exampleParts()), 'my/table.csv': TABLE, ...files });
  const labels = (path: string) => partitionsIn(flatten(buildAt(path).load().flash)).map(({ label }) => label);

  const WAYS = {
    "the runner's flag": runner('"espflash flash --monitor --partition-table my/table.csv"'),
    'a runner that is a list': runner(
      '["espflash", "--partition-table=my/table.csv"]',
      `'cfg(target_arch = "xtensa")'`,
    ),
    "espflash 4's file": { 'espflash.toml': '[idf]\npartition_table = "my/table.csv"' },
    "espflash 3's file": { 'espflash.toml': "partition_table = 'my\\table.csv'" },
    'a member of a workspace': { 'hello/espflash.toml': 'partition_table = "../my/table.csv"' },
    'the runner, over the file': {
      ...runner('"espflash flash --partition-table my/table.csv"'),
      'espflash.toml': 'partition_table = "old.csv"',
    },
    'a compiled table': {
      'espflash.toml': 'partition_table = "table.bin"',
      'table.bin': partitionTable(['factory', 0, 0, 0x20000, 0x100000], ['storage', 1, 0x83, 0x120000, 0x1000]),
    },
  };
  for (const [way, files] of Object.entries(WAYS))
    it(`is taken from ${way}`, () => {
      const folder = project(files);
      for (const path of [folder, join(folder, 'target', TRIPLE, 'release', 'hello')])
        assert.deepEqual(labels(path), ['factory', 'storage']);
    });

  it('sets where the table and the app are, and the size of the flash', () => {
    const files = runner('"espflash flash --partition-table-offset 0x10000 --partition-table my/table.csv"');
    const firmware = buildAt(project(files)).load();
    const flash = flatten(firmware.flash);
    assert.deepEqual([flash[0x8000], flash[0x10000], flash[0x20000], firmware.flashSize], [0xff, 0xaa, 0xe9, 8 << 20]);
    new Session({ firmware }).waitFor('Blink 1');
  });

  it("is the usual one if only another chip's runner names one", () => {
    const files = runner('"espflash flash --partition-table my/table.csv"', 'xtensa-esp32-none-elf');
    assert.equal(labels(project(files))[0], 'nvs');
  });

  it('is refused, by the name of the file at fault', () => {
    const cases = [
      [{ 'espflash.toml': 'partition_table = "gone.csv"' }, /espflash\.toml names the partition table .*gone\.csv/],
      [{ 'espflash.toml': 'partition_table = "Cargo.toml"' }, /Cargo\.toml cannot be used at line 1/],
      [
        { 'espflash.toml': 'partition_table = "my/table.csv"\npartition_table_offset = 5' },
        /toml has no usable offset/,
      ],
      [runner('espflash'), /config\.toml:2:\d+: This is not TOML/],
    ] as const;
    for (const [files, message] of cases) assert.throws(() => labels(project(files)), message);
  });
});
