import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findSdkconfigs, headerPath } from '../../../extension/build/project-files';
import { useFolders } from '../../examples/example';

describe("a project's build files", () => {
  const newFolder = useFolders();

  it("include PlatformIO's sdkconfig for this chip, and not its backups", () => {
    const folder = newFolder();
    const ours = ['sdkconfig.saola', 'sdkconfig.saola.old', 'sdkconfig.defaults', 'sdkconfig.defaults.esp32s2'];
    for (const name of ours) writeFileSync(join(folder, name), 'CONFIG_IDF_TARGET="esp32s2"\n');
    writeFileSync(join(folder, 'sdkconfig.c3'), 'CONFIG_IDF_TARGET="esp32c3"\n');
    assert.deepEqual(findSdkconfigs(folder).current, []);
    writeFileSync(join(folder, 'platformio.ini'), '');
    assert.deepEqual(findSdkconfigs(folder), { current: ['sdkconfig.saola'], defaults: ours.slice(2) });
  });

  it('take the header in main, unless it is elsewhere already', () => {
    const folder = newFolder();
    mkdirSync(join(folder, 'main'));
    assert.equal(headerPath(folder), join(folder, 'main', 'esp32s2_config.h'));
    writeFileSync(join(folder, 'esp32s2_config.h'), '');
    assert.equal(headerPath(folder), join(folder, 'esp32s2_config.h'));
  });
});
