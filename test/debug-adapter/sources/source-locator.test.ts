import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { joinPaths, spellingsOf } from '../../../debug-adapter/sources/paths';
import { SourceLocator } from '../../../debug-adapter/sources/source-locator';
import { useFolders } from '../../examples/example';

describe('source paths', () => {
  const newFolder = useFolders();

  function folderWith(...files: string[]) {
    const folder = newFolder();
    for (const file of files) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), '');
    }
    return folder;
  }

  it("are joined by the rules of the compiler's machine", () => {
    assert.equal(joinPaths('C:\\code\\build', '..\\main', 'app.c'), 'C:/code/main/app.c');
    assert.equal(joinPaths('/code/build', 'D:\\idf', './port.c'), 'D:/idf/port.c');
  });

  it('have other names across WSL', () => {
    assert.ok(spellingsOf('C:/code/a.c').includes('/mnt/c/code/a.c'));
    assert.ok(spellingsOf('/mnt/c/code/a.c').includes('c:/code/a.c'));
    assert.ok(spellingsOf('//wsl.localhost/Ubuntu/home/a.c').includes('/home/a.c'));
  });

  it("match a client's path by the longest suffix, in any form", () => {
    const built = ['/ci/app/main/util.c', '/ci/app/lib/util.c', '/ci/app/lib/myutil.c'];
    for (const local of ['/home/me/lib/util.c', 'c:\\Me\\Lib\\Util.c', '\\\\wsl$\\Debian\\me\\lib\\util.c'])
      assert.deepEqual(new SourceLocator([]).toBuilt(local, built), ['/ci/app/lib/util.c']);
    assert.deepEqual(new SourceLocator([]).toBuilt('/home/me/til.c', built), []);
  });

  it("find the ELF's files under a root, by the longest suffix", () => {
    const root = folderWith('util.c', 'lib/util.c');
    assert.equal(new SourceLocator([root]).toLocal('C:/ci/lib/util.c'), join(root, 'lib/util.c'));
    assert.equal(new SourceLocator([root]).toLocal('C:/ci/lib/other.c'), undefined);
  });

  it('do not take a namesake for a file that is here', () => {
    const root = folderWith('one/main.c', 'two/main.c');
    assert.deepEqual(new SourceLocator([root]).toBuilt(join(root, 'two/main.c'), ['/ci/one/main.c']), []);
  });

  it('follow sourceFileMap, longest prefix first and by whole folders', () => {
    const root = folderWith('sdk/a.c', 'project/a.c');
    const locator = new SourceLocator([], { '/IDF': join(root, 'sdk'), '/IDF_PROJECT': join(root, 'project') });
    assert.equal(locator.toLocal('/IDF_PROJECT/a.c'), join(root, 'project/a.c'));
    assert.deepEqual(locator.toBuilt(join(root, 'sdk/a.c'), ['/IDF/a.c', '/IDF_PROJECT/a.c']), ['/IDF/a.c']);
  });

  it('find the neighbours of a file that has had a breakpoint', () => {
    const root = folderWith('main/a.c', 'lib/b.c');
    const locator = new SourceLocator([]);
    locator.toBuilt(join(root, 'main/a.c'), ['/ci/main/a.c']);
    assert.equal(locator.toLocal('/ci/lib/b.c'), join(root, 'lib/b.c'));
  });
});
