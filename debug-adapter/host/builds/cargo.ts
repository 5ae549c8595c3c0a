import { closeSync, openSync, readSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isElf } from '../../../emulator/firmware/elf';
import { chipTitle, entriesOf, ifFile, type Build } from './build';
import { elfBuild } from './lone-file';

const TRIPLE = /^(?:xtensa-(esp32\w*)|riscv32\w*)-/;
/** Cargo keeps a second copy of each example, under a name that ends in a hash. */
const PROGRAM_NAME = /^(?!.*-[\da-f]{16}$)[^.]+$/;

function startsAsElf(path: string): boolean {
  try {
    const start = new Uint8Array(4);
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, start);
    } finally {
      closeSync(descriptor);
    }
    return isElf(start);
  } catch {
    return false;
  }
}

/** The programs in `target/TRIPLE/PROFILE`. */
export function cargoBuilds(profile: string): Build[] {
  const triple = TRIPLE.exec(basename(dirname(resolve(profile))));
  if (!triple) return [];
  const otherChip = triple[1] === 'esp32s2' ? undefined : triple[1] ? chipTitle(triple[1]) : 'a RISC-V chip';
  return [profile, join(profile, 'examples')]
    .flatMap((folder) => entriesOf(folder, PROGRAM_NAME))
    .filter((path) => ifFile(path) && startsAsElf(path))
    .map((path) => elfBuild('Cargo', path, otherChip));
}

/** The profile folders of a package. A member of a workspace builds into the workspace's `target`. */
export function cargoProfiles(project: string): string[] {
  const parents = ifFile(join(project, 'Cargo.toml')) ? ['..', '../..'].map((up) => join(project, up)) : [];
  const roots = [project, ...parents.filter((parent) => ifFile(join(parent, 'Cargo.toml')))];
  const triples = roots.map((root) => entriesOf(join(root, 'target'), TRIPLE)).find((found) => found.length > 0);
  return (triples ?? []).flatMap((triple) => entriesOf(triple));
}
