import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Elf } from '../../emulator/firmware/elf';
import { EXAMPLE_ELF } from '../examples/example';

/** The header of an app image with chip id 9, which is the ESP32-S3's. */
export function writeImageForS3(folder: string) {
  const image = Buffer.alloc(256);
  image.set([0xe9, 1, 2, 0x20, 0, 0, 0x37, 0x40, 0xee, 0, 0, 0, 9]);
  writeFileSync(join(folder, 's3.bin'), image);
  return join(folder, 's3.bin');
}

/** The example, with the pointer to main() that its start-up code calls changed to an entry that the built-in ROM lacks. */
export function writeElfThatCallsRom(folder: string) {
  const bytes = readFileSync(EXAMPLE_ELF);
  const pointer = Buffer.alloc(4);
  pointer.writeUInt32LE(new Elf(bytes).symbol('main')!.address);
  bytes.writeUInt32LE(0x400121ac, bytes.indexOf(pointer));
  writeFileSync(join(folder, 'calls-rom.elf'), bytes);
  return join(folder, 'calls-rom.elf');
}
