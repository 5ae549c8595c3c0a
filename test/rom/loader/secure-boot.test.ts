import assert from 'node:assert/strict';
import { describeRom } from '../subject';
import { RomBench } from '../../support/rom-bench';
import { image, paddedToSector, powerOn, runUntilQuiet, sha256, SigningKey } from './images';

const [VERIFIED, NOT_VERIFIED] = [0x3a5a5aa5, 0x7533885e];
const REVOKE0 = 1 << 21;
const body = paddedToSector(image());

let madeKey: SigningKey | undefined;
const key = () => (madeKey ??= new SigningKey());
const trusting = () => ({ KEY_PURPOSE_0: 9, KEY0: { file: 'digest.bin', bytes: key().digest } });

describeRom('secure boot', (rom) => {
  function boot(flash: Uint8Array[], efuses = {}) {
    const session = powerOn(rom(), Buffer.concat(flash), { efuses: { SECURE_BOOT_EN: 1, ...trusting(), ...efuses } });
    const output = runUntilQuiet(session, 0.02).split('clock div:2\n')[1];
    return { output, isRevoked: (session.machine.memory.peekWord(0x3f41a034)! & REVOKE0) !== 0 };
  }

  it('starts a bootloader that any of its signatures vouches for', () => {
    const { output } = boot([body, key().signatureBlock(Buffer.of(1)), key().signatureBlock(body)]);
    assert.equal(
      output,
      'Valid secure boot key blocks: 0\nSig block 0 invalid: Image digest does not match\n' +
        'secure boot verification succeeded\nload:0x40050000,len:0xc\nentry 0x40050000\n',
    );
  });

  it('says why it refuses any other', () => {
    const good = key().signatureBlock(body);
    const badHash = paddedToSector(image({ spoils: 'hash' }));
    const cases: [flash: Uint8Array[], efuses: object, reason: RegExp][] = [
      [[body], {}, /No signature block magic byte .*found 0xff not 0xe7/],
      [[body, good], { KEY0: { file: 'other.bin', bytes: sha256(body) } }, /Sig block 0 signed with untrusted key/],
      [[body, Buffer.from(good).fill(0, 1196, 1200)], {}, /Stored CRC 0x0+ calculated/],
      [[badHash, key().signatureBlock(badHash)], {}, /simple hash comparison failed/],
      [[body, good], { SECURE_BOOT_KEY_REVOKE0: 1 }, /^secure boot/],
    ];
    for (const [flash, efuses, reason] of cases) {
      const { output } = boot(flash, efuses);
      assert.match(output, reason);
      assert.match(output, /secure boot verification failed\nets_main.c 386 \n$/);
    }
  });

  it('revokes a key whose signature is wrong, only if the eFuses ask for that', () => {
    for (const isAggressive of [false, true]) {
      const { output, isRevoked } = boot([body, key().signatureBlock(body, true)], {
        SECURE_BOOT_AGGRESSIVE_REVOKE: isAggressive,
      });
      assert.match(output, /Sig block 0 signature verification failed/);
      assert.equal(isRevoked, isAggressive);
    }
  });

  it("verifies an app's signature for a bootloader", () => {
    const bench = new RomBench(rom(), { efuses: trusting() });
    const [keys, verified] = [bench.allocate(16), bench.allocate(32)];
    const sector = paddedToSector(key().signatureBlock(body));
    bench.call('ets_sha_enable');
    assert.equal(bench.call('ets_secure_boot_read_key_digests', keys), 0);
    assert.equal(bench.call('ets_secure_boot_verify_signature', sector, sha256(sector), keys, verified), NOT_VERIFIED);
    assert.equal(bench.call('ets_secure_boot_verify_signature', sector, sha256(body), keys, verified), VERIFIED);
    assert.deepEqual(Buffer.from(bench.peek(verified, 32)), sha256(body));
    bench.call('ets_secure_boot_revoke_public_key_digest', 0);
    assert.equal(bench.call('ets_secure_boot_read_key_digests', keys), 1);
  });
});
