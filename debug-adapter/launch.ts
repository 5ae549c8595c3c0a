import { resolve } from 'node:path';
import { InputError } from '../emulator/core/errors';
import type { Client } from './client';
import type { Build } from './host/builds/build';
import { buildAround, buildAt } from './host/builds/discovery';
import { findConfig, findConfigOfBuild } from './host/find-config';
import { HostLinks } from './host/host-links';
import { DEFAULT_STATE_FOLDER } from './host/persistence/file-names';
import type { TargetRequest } from './host/target';
import type { LaunchAttributes } from './protocol';

/** Cargo's ELF is deepest: target/TRIPLE/PROFILE/examples/NAME. */
const MAX_BUILD_DEPTH = 4;

/** Fills in what a launch configuration leaves out. */
export function targetRequestFor(attributes: LaunchAttributes, workspace: string): TargetRequest {
  const { program, image, bootloader, rom, config, seed, flash } = attributes;
  const found = (image ?? program) === undefined ? buildOfWorkspace(workspace, flash) : undefined;
  const firmware =
    image ?? (program === undefined ? found?.path : (buildAround(program)?.path ?? program)) ?? workspace;
  const elf = program ?? found?.elf;
  return {
    firmware,
    elf: elf === firmware ? undefined : elf,
    bootloader,
    rom,
    seed,
    flash,
    config: config ?? (found && findConfigOfBuild(found.path)) ?? findConfig(workspace),
  };
}

function buildOfWorkspace(workspace: string, isNeeded = true): Build | undefined {
  try {
    return buildAt(workspace);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (isNeeded)
      throw new InputError(`${error.message} In launch.json, "program" takes an ELF file and "image" anything else.`);
    return undefined;
  }
}

/** The saved flash and the serial port that a launch configuration asks for. */
export function linksFor(
  attributes: LaunchAttributes,
  client: Client,
  workspace: string,
  previous?: HostLinks,
): HostLinks {
  const { persist = false, serialPort, download } = attributes;
  const folder = persist === false ? undefined : resolve(workspace, persist === true ? DEFAULT_STATE_FOLDER : persist);
  const messages = {
    note: (line: string) => client.send('output', { category: 'console', output: `${line}\n` }),
    fail: (line: string) => client.send('output', { category: 'important', output: `${line}\n` }),
  };
  return new HostLinks({ persist: folder, serialPort, download }, messages, previous);
}

/** Where sources are likely to be: the workspace, the project around the build, and ESP-IDF. */
export function sourceRootsFor({ elf, firmware }: TargetRequest, workspace: string): string[] {
  const aroundBuild = Array.from({ length: MAX_BUILD_DEPTH + 2 }, (_, up) =>
    resolve(elf ?? firmware, '../'.repeat(up)),
  );
  return [workspace, ...aroundBuild, ...(process.env.IDF_PATH ? [process.env.IDF_PATH] : [])];
}
