import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { getHeapStatistics, GCProfiler, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { stringify } from 'yaml';
import { demangle } from '../../debug-adapter/debuginfo/demangle/demangle';
import { buildAt } from '../../debug-adapter/host/builds/discovery';
import { readWokwiFile } from '../../debug-adapter/host/builds/wokwi';
import { parseExpression } from '../../debug-adapter/inspection/expression';
import { parseConfig } from '../../emulator/config/config';
import { parseScenario } from '../../emulator/config/scenario';
import { applyToSdkconfig } from '../../emulator/config/sdkconfig/apply';
import { configFromSdkconfig } from '../../emulator/config/sdkconfig/import';
import { Elf } from '../../emulator/firmware/elf';
import { readFirmware } from '../../emulator/firmware/firmware';
import { buildImage } from '../../emulator/firmware/image';
import { readPartitionCsv } from '../../emulator/firmware/partition-csv';
import { buildPartitionTable, readPartitionTable } from '../../emulator/firmware/partition-table';
import { globalsOf, loadSubject, subjectOf } from '../debug-adapter/inspection/subject';
import { FLASH_CODE, programOf, times } from '../fuzz/grown';
import { cpuSeconds } from '../fuzz/harness';
import { CONFIG, SCENARIO, SDKCONFIG, uf2Of, WOKWI } from '../fuzz/samples';
import { CODE, TEXT, writeElf } from '../fuzz/write-elf';
import { scratchFile } from '../support/programs';
import { writeFiles } from '../support/projects';
import { printTable } from './measure';

const TURNS = 5;
const SAMPLE_SECONDS = 0.1;

/** Makes an input `scale` times the usual size. What `read` returns is truthy unless it was refused. */
type Reader = (scale: number) => { bytes: number; read: () => unknown };

const reader =
  <T extends { length: number }>(make: (scale: number) => T, read: (input: T) => unknown): Reader =>
  (scale) => {
    const input = make(scale);
    return { bytes: input.length, read: () => read(input) };
  };

function readers(): Record<string, Reader> {
  const blank = loadSubject(new Elf(writeElf([TEXT])));
  const config = parseConfig(JSON.stringify(CONFIG)).value!;
  const image = (scale: number) =>
    buildImage([{ address: FLASH_CODE, data: new Uint8Array(scale * 500_000).fill(1) }], FLASH_CODE, 8 << 20);
  const partition = (index: number) => ({
    label: `data${index}`,
    type: 1,
    subtype: 2,
    offset: index << 16,
    size: 1 << 16,
  });
  const parts = (count: number) =>
    times(count, (index) => ({
      type: 'i2c-device',
      sda: 1 + (index % 3),
      scl: 9,
      address: 8 + Math.floor(index / 3),
      registers: { 0: 1 },
    }));
  return {
    'ELF: load, and symbols': reader(
      (scale) => programOf(200 * scale),
      (bytes) => readFirmware(bytes).elf!.symbols,
    ),
    'DWARF: every global, line and function': reader(
      (scale) => programOf(200 * scale),
      (bytes) => {
        const subject = subjectOf(blank.machine, new Elf(bytes));
        const app = subject.program.app!;
        for (const { address } of app.elf.symbols) assert.ok(app.framesAt(address + 8)[0].line);
        return globalsOf(subject).every(({ text }) => !text.startsWith('<'));
      },
    ),
    'Mangled name': reader(
      (scale) => `_Z1f${'N5outer5innerIiEE'.repeat(10 * scale)}`,
      (symbol) => demangle(symbol) !== symbol,
    ),
    'App image': reader(image, readFirmware),
    UF2: reader((scale) => uf2Of(image(scale), 0), readFirmware),
    'Partition table': reader((scale) => buildPartitionTable(times(9 * scale, partition)), readPartitionTable),
    'Partition table in CSV': reader(
      (scale) => 'factory, app, factory, , 64K\n'.repeat(9 * scale),
      (text) => readPartitionCsv(text, 0x8000),
    ),
    'flasher_args.json and its files': (scale) => {
      const folder = scratchFile('build');
      const files = Object.fromEntries(times(4 * scale, (index) => [(index + 1) << 17, 'data.bin']));
      mkdirSync(folder);
      writeFiles(folder, {
        'bootloader.bin': buildImage([], CODE, 8 << 20),
        'data.bin': new Uint8Array(1 << 17),
        'flasher_args.json': JSON.stringify({ flash_files: { '0x1000': 'bootloader.bin', ...files } }),
      });
      return { bytes: (4 * scale) << 17, read: () => buildAt(join(folder, 'flasher_args.json')).load() };
    },
    'wokwi.toml': (scale) => {
      const text = WOKWI + '[[chip]]\nname = "inverter"\nbinary = "chips/inverter.wasm"\n'.repeat(10 * scale);
      const path = scratchFile('wokwi.toml', text);
      return { bytes: text.length, read: () => readWokwiFile(path) };
    },
    'sdkconfig: import and apply': reader(
      (scale) => times(2000 * scale, (index) => `CONFIG_SOME_COMPONENT_OPTION_${index}=y\n`).join('') + SDKCONFIG,
      (text) => configFromSdkconfig([text]) && applyToSdkconfig(config, text),
    ),
    'esp32s2.json': reader(
      (scale) => JSON.stringify({ board: { parts: parts(25 * scale) } }, undefined, 2),
      (text) => parseConfig(text).value,
    ),
    Scenario: reader(
      (scale) => stringify({ steps: times(20 * scale, () => structuredClone(SCENARIO.steps)).flat() }),
      (text) => parseScenario(text, config.board!.parts).value,
    ),
    Expression: reader(
      (scale) => times(4 * scale, () => '((char)($a2 >> 3) & 7)').join('+'),
      (text) => parseExpression(text).evaluate(blank).text,
    ),
  };
}

function secondsFor(read: () => unknown) {
  const start = cpuSeconds();
  let count = 0;
  for (; cpuSeconds() - start < SAMPLE_SECONDS; count++) assert.ok(read());
  return (cpuSeconds() - start) / count;
}

/** All that it allocates, garbage included, which is an upper bound on its peak. */
function bytesFor(read: () => unknown, collect: () => void) {
  collect();
  collect();
  const profiler = new GCProfiler();
  const before = getHeapStatistics();
  profiler.start();
  read();
  const after = getHeapStatistics();
  const inUse = ({ heapStatistics }: { heapStatistics: { usedHeapSize: number; externalMemory: number } }) =>
    heapStatistics.usedHeapSize + heapStatistics.externalMemory;
  const freed = profiler.stop().statistics.reduce((sum, each) => sum + inUse(each.beforeGC) - inUse(each.afterGC), 0);
  return freed + after.used_heap_size + after.external_memory - before.used_heap_size - before.external_memory;
}

const rounded = (value: number) => Number(value.toPrecision(2));
const size = (bytes: number) =>
  bytes < 1e3 ? `${rounded(bytes)} B` : bytes < 1e6 ? `${rounded(bytes / 1e3)} KB` : `${rounded(bytes / 1e6)} MB`;

export function benchReaders() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const rows = Object.entries(readers()).map(([name, make]) => {
    const inputs = [1, 10].map(make);
    // The two take turns, and the best turn counts: the first ones include compiling the reader.
    const turns = times(TURNS, () => inputs.map(({ read }) => secondsFor(read)));
    const [usual, tenfold] = inputs.map(({ read }, index) => ({
      seconds: Math.min(...turns.map((turn) => turn[index])),
      bytes: Math.min(...times(2, () => bytesFor(read, collect))),
    }));
    const growth = (key: 'seconds' | 'bytes') => `${(tenfold[key] / usual[key]).toFixed(1)}x`;
    return [
      name,
      size(inputs[0].bytes),
      `${rounded(usual.seconds * 1e3)} ms`,
      growth('seconds'),
      size(usual.bytes),
      growth('bytes'),
    ];
  });
  printTable(['Reader', 'Usual size', 'CPU time', 'At ten times', 'Allocated', 'At ten times'], rows);
}
