// Builds emulator/rom/builtin-rom.elf from emulator/rom/source.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Elf } from '../../emulator/firmware/elf';
import { compile } from './compile';
import { link } from './link';
import { readObjectFile } from './object-file';
import { findUnits, sourceHash } from './sources';
import { HASH_SECTION, writeElf, type LinkedRom } from './write-elf';

export const BUILTIN_ROM_PATH = fileURLToPath(new URL('../../emulator/rom/builtin-rom.elf', import.meta.url));

export function isRomUpToDate(): boolean {
  if (!existsSync(BUILTIN_ROM_PATH)) return false;
  const recorded = new Elf(readFileSync(BUILTIN_ROM_PATH)).section(HASH_SECTION)?.data;
  return new TextDecoder().decode(recorded) === sourceHash(findUnits());
}

export function buildRom(): LinkedRom {
  const units = findUnits();
  const rom = link(units.flatMap((unit) => readObjectFile(compile(unit), unit.path)));
  const partial = `${BUILTIN_ROM_PATH}.${process.pid}`;
  writeFileSync(partial, writeElf(rom, sourceHash(units)));
  renameSync(partial, BUILTIN_ROM_PATH);
  return rom;
}
