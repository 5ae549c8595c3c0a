import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errors } from './errors';
import { findConfig } from './host/find-config';
import { findFlasherArgs, loadIdfBuild } from './host/idf-build';
import type { TargetRequest } from './host/target';
import type { LaunchAttributes } from './protocol';

/** Cargo's ELF is deepest: target/TRIPLE/PROFILE/NAME. */
const MAX_BUILD_DEPTH = 3;

/** Fills in what a launch configuration leaves out. */
export function targetRequestFor(attributes: LaunchAttributes, workspace: string): TargetRequest {
  const { program, image, bootloader, rom, config, seed } = attributes;
  const firmware = image ?? (program === undefined ? findFlasherArgs(workspace) : (buildOf(program) ?? program));
  if (firmware === undefined) throw errors.nothingToLaunch(workspace);
  return {
    firmware,
    elf: firmware === program ? undefined : program,
    bootloader,
    rom,
    seed,
    config: config ?? findConfig(workspace),
  };
}

/** The flasher_args.json of the ESP-IDF build whose app this ELF is. */
function buildOf(program: string): string | undefined {
  const flasherArgs = findFlasherArgs(dirname(program));
  // Only an ELF with an image beside it can be the app, so another ELF runs even if the build is broken.
  if (!flasherArgs || !program.endsWith('.elf') || !existsSync(program.replace(/\.elf$/, '.bin'))) return undefined;
  const { elfPath } = loadIdfBuild(flasherArgs);
  return elfPath?.toLowerCase() === resolve(program).toLowerCase() ? flasherArgs : undefined;
}

/** Where sources are likely to be: the workspace, the project around the build, and ESP-IDF. */
export function sourceRootsFor({ elf, firmware }: TargetRequest, workspace: string): string[] {
  const aroundBuild = Array.from({ length: MAX_BUILD_DEPTH + 2 }, (_, up) =>
    resolve(elf ?? firmware, '../'.repeat(up)),
  );
  return [workspace, ...aroundBuild, ...(process.env.IDF_PATH ? [process.env.IDF_PATH] : [])];
}
