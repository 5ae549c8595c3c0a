// Saves numbered generations of a chip until it is killed.
import { writeSync } from 'node:fs';
import { StateFolder } from '../../../debug-adapter/host/persistence/state-folder';

const folder = new StateFolder(process.argv[2]);
for (let generation = Number(process.argv[3]), isFirst = true; ; generation++, isFirst = false) {
  const flash = new Uint8Array(new Uint32Array(1 << 18).fill(generation).buffer);
  folder.save({ 'flash.bin': flash, 'efuses.json': JSON.stringify({ generation }) });
  if (isFirst) writeSync(1, 'saving');
}
