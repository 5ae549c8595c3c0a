import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Elf, isElf } from '../../../emulator/firmware/elf';
import type { Firmware } from '../../../emulator/firmware/firmware';
import { readImage } from '../../../emulator/firmware/image';
import { checkPlacement } from '../../../emulator/firmware/placement';
import { OtherChipError } from '../../../emulator/firmware/problems';
import { readBytes } from '../files';

export type BuildKind = 'ESP-IDF' | 'PlatformIO' | 'Arduino' | 'Cargo' | 'Wokwi' | 'ELF';

/** What a build tool has left. Finding one reads little; `load` reads it all. */
export interface Build {
  readonly kind: BuildKind;
  /** What to give to `esp32s2 run`, or as "image", to get this build and no other. */
  readonly path: string;
  /** The app's image or ELF. It is missing if the build has not finished. */
  readonly app?: string;
  readonly elf?: string;
  readonly bootloaderElf?: string;
  /** Set if the build says in words that it is for another chip. */
  readonly otherChip?: string;
  load(): Firmware;
}

/** 0 if it is not a file. */
export function modifiedAt(path: string | undefined): number {
  try {
    const stats = path === undefined ? undefined : statSync(path);
    return stats?.isFile() ? Math.max(1, stats.mtimeMs) : 0;
  } catch {
    return 0;
  }
}

export const ifFile = (path: string): string | undefined => (modifiedAt(path) > 0 ? path : undefined);

/** The paths of a folder's entries whose names match, in order. None if it cannot be read. */
export function entriesOf(folder: string, pattern = /^[^.]/): string[] {
  try {
    // macOS leaves a "._" file beside each file on a foreign disk.
    const names = readdirSync(folder).filter((name) => pattern.test(name) && !name.startsWith('._'));
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export const newestOf = (paths: readonly string[]): string | undefined =>
  paths
    .filter(ifFile)
    .sort((a, b) => modifiedAt(b) - modifiedAt(a))
    .at(0);

/** `esp32s3` as `ESP32-S3`. */
export const chipTitle = (name: string): string => name.toUpperCase().replace(/^ESP32(?=.)/, 'ESP32-');

/** Undefined also for a build that is damaged, which loading it will report. */
export function otherChipOf({ otherChip, app }: Build): string | undefined {
  if (otherChip !== undefined || app === undefined) return otherChip;
  try {
    const bytes = readBytes(app);
    const elf = isElf(bytes) ? new Elf(bytes) : undefined;
    if (elf) checkPlacement(elf.loadable, elf.entry);
    else readImage(bytes);
    return undefined;
  } catch (error) {
    return error instanceof OtherChipError ? error.chip : undefined;
  }
}
