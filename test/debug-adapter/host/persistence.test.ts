import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HostLinks } from '../../../debug-adapter/host/host-links';
import { eraseSavedChip } from '../../../debug-adapter/host/persistence/erase';
import { StateFolder } from '../../../debug-adapter/host/persistence/state-folder';
import { NO_FIRMWARE } from '../../../emulator/firmware/firmware';
import type { MachineOptions } from '../../../emulator/machine';
import { useFolders } from '../../examples/example';
import { BenchChip } from '../../support/bench-chip';
import { writeFiles } from '../../support/projects';
import { killDuringSaves } from './kill-during-saves';

/** Files of the first release, which every later one must read. Never regenerate them. */
const VERSION_1 = fileURLToPath(new URL('saved-chip-v1', import.meta.url));
const EFUSE = {
  PGM_DATA0: 0x3f41a000,
  REPEAT_DATA3: 0x3f41a03c,
  USR_DATA0: 0x3f41a07c,
  RS_ERR0: 0x3f41a1c0,
  CONF: 0x3f41a1cc,
  CMD: 0x3f41a1d4,
};

describe('a saved chip', () => {
  const newFolder = useFolders();
  const opened: HostLinks[] = [];
  afterEach(() => opened.splice(0).forEach((links) => links.close()));

  function powerOn(persist: string, options: Partial<MachineOptions> = {}, previous?: HostLinks) {
    const said: string[] = [];
    const say = (line: string) => void said.push(line);
    const links = new HostLinks({ persist }, { note: say, fail: say }, previous);
    opened.push(links);
    const chip = new BenchChip(links.prepare({ firmware: { ...NO_FIRMWARE, flashSize: 1 << 20 }, ...options }));
    links.attach(chip.machine, chip.machine);
    return { chip, links, said, flash: chip.machine.flash };
  }

  /** The eight data words and three check words of a block. */
  function burn(chip: BenchChip, block: number, bytes: Buffer) {
    for (let n = 0; n < 11; n++)
      chip.write(EFUSE.PGM_DATA0 + 4 * n, 4 * n < bytes.length ? bytes.readUInt32LE(4 * n) : 0);
    chip.write(EFUSE.CONF, 0x5a5a);
    chip.write(EFUSE.CMD, (block << 2) | 2);
    chip.advance(50_000);
  }

  function copyOfVersion1() {
    const folder = newFolder();
    cpSync(VERSION_1, folder, { recursive: true });
    return folder;
  }

  it('reads the files of version 1, under the eFuses of the project file', () => {
    const { chip, flash, said } = powerOn(copyOfVersion1(), { efuses: { DIS_DOWNLOAD_MODE: 1 } });
    assert.equal(Buffer.from(flash.contents).toString('latin1', 0x9000, 0x900c), 'kept in NVS\xff');
    assert.deepEqual(
      [EFUSE.REPEAT_DATA3, EFUSE.USR_DATA0, EFUSE.RS_ERR0].map((at) => chip.read(at)),
      [0x41, 0x04030201, 0],
    );
    assert.deepEqual(said, []);
  });

  it('writes the files of version 1, with only what software has burned', () => {
    const folder = join(newFolder(), 'new', 'chip');
    const expected = readFileSync(join(VERSION_1, 'efuses.json'), 'utf8');
    const { BLOCK0, BLOCK3 } = JSON.parse(expected).blocks;
    const { chip, flash, links } = powerOn(folder, { efuses: { DIS_DOWNLOAD_MODE: 1 } });
    burn(chip, 0, Buffer.from(BLOCK0.data, 'hex'));
    burn(chip, 3, Buffer.from(BLOCK3.data + BLOCK3.check, 'hex'));
    flash.load(0x9000, Buffer.from('kept in NVS'));
    links.close();
    assert.deepEqual(readdirSync(folder).sort(), ['.gitignore', 'efuses.json', 'flash.bin']);
    assert.deepEqual(JSON.parse(readFileSync(join(folder, 'efuses.json'), 'utf8')), JSON.parse(expected));
    const image = Buffer.alloc(1 << 20, 0xff);
    readFileSync(join(VERSION_1, 'flash.bin')).copy(image);
    assert.ok(readFileSync(join(folder, 'flash.bin')).equals(image));
    if (process.platform !== 'win32') assert.equal(statSync(join(folder, 'efuses.json')).mode & 0o077, 0);
  });

  it('keeps a block that was burned twice ruined, and says so', () => {
    const folder = copyOfVersion1();
    const first = powerOn(folder);
    burn(first.chip, 3, Buffer.alloc(32, 0x80));
    first.links.close();
    const { chip, said } = powerOn(folder);
    assert.notEqual(chip.read(EFUSE.RS_ERR0), 0);
    assert.match(said.join(), /BLOCK3 has coding errors/);
  });

  it('saves the present after going back in time, and writes nothing while nothing changes', () => {
    const folder = newFolder();
    const { chip, flash, links } = powerOn(folder);
    const snapshot = chip.machine.save();
    flash.load(5, Uint8Array.of(1));
    burn(chip, 0, Buffer.from([1, 0, 0, 0]));
    links.save();
    const { ino } = statSync(join(folder, 'flash.bin'));
    links.save();
    assert.deepEqual([readFileSync(join(folder, 'flash.bin'))[5], statSync(join(folder, 'flash.bin')).ino], [1, ino]);
    chip.machine.restore(snapshot);
    links.save();
    assert.equal(readFileSync(join(folder, 'flash.bin'))[5], 0xff);
    assert.deepEqual(JSON.parse(readFileSync(join(folder, 'efuses.json'), 'utf8')).blocks, {});
  });

  it('passes from one power-on to the next without being let go of', () => {
    const folder = newFolder();
    const first = powerOn(folder);
    first.flash.load(5, Uint8Array.of(1));
    const second = powerOn(folder, {}, first.links);
    first.links.close();
    assert.equal(second.flash.contents[5], 1);
    assert.throws(() => powerOn(folder), /in use by another run \(process \d+\)/);
    second.links.close();
    assert.equal(powerOn(folder).flash.contents[5], 1);
  });

  it('refuses an eFuse file that is damaged or newer, and leaves it alone', () => {
    const good = readFileSync(join(VERSION_1, 'efuses.json'), 'utf8');
    const cases = [
      [good.slice(0, 99), /efuses.json is damaged: it is not JSON/],
      ['null', /its "format" is not/],
      [good.replace('"version": 1', '"version": 2'), /is version 2.*Update ESP32-S2 Studio/],
      [good.replace('BLOCK3', 'BLOCK11'), /not among BLOCK0 to BLOCK10/],
      [good.replace('0102', '01'), /"data" of BLOCK3 is not 64 hexadecimal digits/],
    ] as const;
    for (const [text, message] of cases) {
      const folder = writeFiles(newFolder(), { 'efuses.json': text });
      assert.throws(() => powerOn(folder), message);
      opened.pop()!.close();
      assert.deepEqual(
        [readdirSync(folder), readFileSync(join(folder, 'efuses.json'), 'utf8')],
        [['efuses.json'], text],
      );
    }
  });

  it('takes over a lock whose run is dead or has not renewed it, and that run then saves nothing', () => {
    const folder = newFolder();
    const dead = spawnSync(process.execPath, ['--version']).pid;
    writeFileSync(join(folder, `lock.${dead}.a.${hostname().replace(/[^\w-]/g, '_')}`), '');
    writeFileSync(join(folder, 'lock.1.a.elsewhere'), '');
    assert.throws(() => powerOn(folder), /process 1 on elsewhere/);
    const age = () => readdirSync(folder).forEach((name) => utimesSync(join(folder, name), 1000, 1000));
    age();
    const suspended = powerOn(folder);
    age();
    powerOn(folder).links.close();
    suspended.flash.load(5, Uint8Array.of(1));
    suspended.links.save();
    suspended.links.close();
    assert.match(suspended.said.join('\n'), /^.* taken by another run.*$/);
    assert.equal(readFileSync(join(folder, 'flash.bin'))[5], 0xff);
  });

  it('says so if its folder cannot be made, or has gone', () => {
    assert.throws(() => powerOn(join(VERSION_1, 'flash.bin', 'x')), /cannot be saved in .* \(ENOTDIR\)/);
    const folder = newFolder();
    const { links, said } = powerOn(folder);
    rmSync(folder, { recursive: true });
    links.close();
    assert.match(said.join(), /was deleted/);
  });

  it('is erased, with its eFuses only on request, and not while it runs', () => {
    const folder = copyOfVersion1();
    const { links } = powerOn(folder);
    assert.throws(() => eraseSavedChip(folder, false), /in use/);
    links.close();
    assert.match(eraseSavedChip(folder, false), /^Erased the flash saved in .* The burned eFuses stay\.$/);
    assert.deepEqual(readdirSync(folder), ['efuses.json']);
    assert.match(eraseSavedChip(folder, true), /^Erased the eFuses/);
    assert.match(eraseSavedChip(join(folder, 'none'), true), /^Nothing is saved/);
    assert.deepEqual(readdirSync(folder), []);
  });

  it('is whole after each kill during a save', () => killDuringSaves(20, newFolder));

  it('completes a save that was cut off between its two files', () => {
    const folder = writeFiles(newFolder(), {
      'flash.bin': 'new',
      'efuses.json': 'old',
      'saved.next/efuses.json': 'new',
    });
    new StateFolder(folder).close();
    assert.deepEqual(
      [readFileSync(join(folder, 'efuses.json'), 'utf8'), existsSync(join(folder, 'saved.next'))],
      ['new', false],
    );
  });
});
