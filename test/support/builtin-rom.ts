import { readFileSync } from 'node:fs';
import { readBuiltinRom } from '../../emulator/rom/builtin';
import type { Rom } from '../../emulator/rom/rom';
import { buildRom, BUILTIN_ROM_PATH, isRomUpToDate } from '../../scripts/rom/build';
import { isInstalled } from './requirements';

let rom: Rom | undefined;

/** Our own ROM. Where the sources have changed and there is a compiler, it is built first. */
export function builtinRom() {
  if (!rom && !process.env.ESP32S2_REQUIRE_TOOLS && !isRomUpToDate() && isInstalled('clang-22')) buildRom();
  return (rom ??= readBuiltinRom(new Uint8Array(readFileSync(BUILTIN_ROM_PATH))));
}
