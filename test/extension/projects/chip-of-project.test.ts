import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isChipOfProject } from '../../../extension/projects/chip-of-project';
import { useFolders } from '../../examples/example';

describe("a wizard's chip", () => {
  const newFolder = useFolders();

  it('is the one that was started from its file, by whichever link', () => {
    const [folder, other] = [newFolder(), newFolder()];
    const config = join(folder, 'esp32s2.json');
    writeFileSync(config, '');
    symlinkSync(folder, join(other, 'link'), 'junction');
    assert.ok(isChipOfProject({ config, folder }, join(other, 'link', 'esp32s2.json')));
    assert.ok(!isChipOfProject({ config, folder }, join(folder, 'second', 'esp32s2.json')));
  });

  it('is one of its folder that was started from no file', () => {
    assert.ok(isChipOfProject({ folder: '/code/app' }, '/code/app/esp32s2.json'));
    assert.ok(!isChipOfProject({ folder: '/code/app' }, '/code/app2/esp32s2.json'));
  });
});
