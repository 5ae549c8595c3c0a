import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { checkElfMatch } from '../../../debug-adapter/host/elf-match';
import { Elf } from '../../../emulator/firmware/elf';
import { readFirmware } from '../../../emulator/firmware/firmware';
import { buildImage } from '../../../emulator/firmware/image';
import { EXAMPLE_ELF } from '../../examples/example';
import { buildFile, readBytes, requireFirmwareSet } from '../../support/firmware-set';
import { readElf } from '../../support/programs';

const check = (elf: Elf, image: Uint8Array) => checkElfMatch({ elf, options: { firmware: readFirmware(image) } });
const sha256 = ({ bytes }: Elf) => createHash('sha256').update(bytes).digest();

describe('the check that an ELF is that of the flashed app', () => {
  /** With a descriptor as esp_app_desc.h lays it out. */
  function imageOf(elf: Elf, hash?: Uint8Array) {
    const data = new Uint8Array(256);
    data.set([0x32, 0x54, 0xcd, 0xab]);
    data.set(hash ?? [], 144);
    return buildImage([...elf.loadable, { address: 0x3f00_0020, data }], elf.entry, 4 << 20);
  }

  function withOtherCode() {
    const elf = readElf(EXAMPLE_ELF);
    elf.sections.find(({ executable }) => executable)!.data[100]++;
    return elf;
  }

  it('goes by the hash, and says whether the code differs too', () => {
    const [elf, other] = [readElf(EXAMPLE_ELF), withOtherCode()];
    const [ours, theirs] = [elf, other].map((each) => sha256(each).toString('hex').slice(0, 9));
    assert.equal(check(elf, imageOf(elf, sha256(elf))), undefined);
    assert.match(check(elf, imageOf(other, sha256(other)))!, new RegExp(`not match.*${ours}.*${theirs}.*or wrong`));
    assert.match(check(elf, imageOf(elf, sha256(other)))!, /The code is the same/);
  });

  it('goes by the code where the hash is zeros or there is no descriptor', () => {
    const [elf, other] = [readElf(EXAMPLE_ELF), withOtherCode()];
    for (const build of [imageOf, (each: Elf) => buildImage(each.loadable, each.entry, 4 << 20)]) {
      assert.equal(check(elf, build(elf)), undefined);
      assert.match(check(elf, build(other))!, /its code differs/);
    }
  });

  describe('on real firmware', () => {
    requireFirmwareSet();
    const elfOf = (name: string, file = 'program.elf') => readElf(buildFile(name, file));
    const flashOf = (name: string) => readBytes(buildFile(name));

    it("accepts a build's own ELF files, and no other build's", () => {
      for (const name of ['idf43-lcd-i2c', 'idf60-relay']) {
        assert.equal(check(elfOf(name), flashOf(name)), undefined);
        assert.equal(check(elfOf(name, 'bootloader-symbols.elf'), flashOf(name)), undefined);
        assert.match(check(elfOf('idf51-adc'), flashOf(name))!, /does not match/);
      }
    });

    it('accepts an ELF that has had the hash written into it', () => {
      const elf = elfOf('idf60-relay');
      elf.section('.flash.appdesc')!.data.set(sha256(elf), 144);
      assert.equal(check(elf, flashOf('idf60-relay')), undefined);
    });
  });
});
