import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { StateFolder } from '../../../debug-adapter/host/persistence/state-folder';

/** Each file must be whole after every kill, and the two must be of one save once the folder is opened again. */
export async function killDuringSaves(kills: number, newFolder: () => string) {
  const folder = newFolder();
  const saver = join(newFolder(), 'saver.cjs');
  buildSync({
    entryPoints: [fileURLToPath(new URL('save-forever.ts', import.meta.url))],
    outfile: saver,
    bundle: true,
    platform: 'node',
  });
  const generations = () => {
    const flash = readFileSync(join(folder, 'flash.bin'));
    assert.ok(flash.equals(Buffer.alloc(1 << 20, flash.subarray(0, 4))));
    return [flash.readUInt32LE(), JSON.parse(readFileSync(join(folder, 'efuses.json'), 'utf8')).generation];
  };
  let interrupted = 0;
  for (let kill = 1; kill <= kills; kill++) {
    const child = spawn(process.execPath, [saver, folder, `${kill * 1e6}`], { stdio: ['ignore', 'pipe', 'inherit'] });
    await once(child.stdout, 'data');
    await setTimeout(Math.random() * 15);
    child.kill('SIGKILL');
    await once(child, 'exit');
    generations();
    interrupted += +readdirSync(folder).some((name) => name.startsWith('sav'));
    new StateFolder(folder).close();
    const [flash, efuses] = generations();
    assert.ok(flash === efuses && flash >= kill * 1e6, `Flash is of save ${flash}, and the eFuses of ${efuses}.`);
    assert.deepEqual(readdirSync(folder).sort(), ['efuses.json', 'flash.bin']);
  }
  assert.ok(interrupted >= kills / 10, `Only ${interrupted} kills met a save.`);
}
