import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildFile } from '../support/firmware-set';

/** Lays a build of the firmware set out in `folder` as ESP-IDF leaves a project. */
export function layOutIdfProject(name: string, folder: string) {
  const build = join(folder, 'build');
  mkdirSync(build);
  cpSync(buildFile(name, 'source'), folder, { recursive: true });
  const files = { '0x1000': 'bootloader.bin', '0x8000': 'partitions.bin', '0x10000': 'app.bin' };
  for (const file of Object.values(files)) cpSync(buildFile(name, file), join(build, file));
  cpSync(buildFile(name, 'program.elf'), join(build, 'app.elf'));
  writeFileSync(join(build, 'flasher_args.json'), JSON.stringify({ flash_files: files, app: { file: 'app.bin' } }));
  return folder;
}
