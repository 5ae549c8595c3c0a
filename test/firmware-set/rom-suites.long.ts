// Runs the suites of the built-in ROM's loader and hardware routines on Espressif's ROM.
import { subject } from '../rom/subject';
import { espressifRom, requireFirmwareSet } from '../support/firmware-set';

Object.assign(subject, { name: "Espressif's ROM", rom: espressifRom, prepare: requireFirmwareSet });
for (const suite of ['loader/loader', 'loader/secure-boot', 'loader/wake-stub'])
  await import(`../rom/${suite}.test.ts`);
for (const suite of ['crypto', 'handlers', 'memory', 'radio', 'system', 'usb'])
  await import(`../rom/hardware/${suite}.test.ts`);
