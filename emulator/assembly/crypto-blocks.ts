import { Aes } from '../peripherals/aes/aes';
import { CryptoDma } from '../peripherals/crypto/crypto-dma';
import { DigitalSignature } from '../peripherals/crypto/digital-signature';
import { keysIn } from '../peripherals/crypto/efuse-keys';
import { Hmac } from '../peripherals/crypto/hmac';
import { Rng } from '../peripherals/rng';
import { Rsa } from '../peripherals/rsa/rsa';
import { Sha } from '../peripherals/sha/sha';
import { EncryptionPolicy } from '../peripherals/xts/encryption-policy';
import { ManualEncryption } from '../peripherals/xts/manual-encryption';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

/** The accelerators, and what the eFuses do to external memory. */
export function addCryptoBlocks(backbone: Backbone, base: BaseBlocks, seed: number): void {
  const { sim, interrupts, system } = backbone;
  const { apb } = backbone.clocks;
  backbone.attach(new Rng(sim, seed));

  const hmac = backbone.attach(
    new Hmac(sim, { apb, keys: () => keysIn(base.efuses), jtagToken: () => system.jtagToken }),
  );
  system.onJtagToken = () => hmac.checkJtagToken();
  const ds = backbone.attach(new DigitalSignature(sim, { apb, hmac }));
  const xts = addMemoryEncryption(backbone, base);

  const dma = backbone.attach(
    new CryptoDma(sim, { apb, memory: backbone.dma, interrupt: interrupts.line('CRYPTO_DMA_INT') }),
  );
  backbone.attach(
    new Aes(sim, { apb, dma: dma.channel('AES'), interrupt: interrupts.line('AES_INTR'), borrowers: [ds, xts] }),
  );
  backbone.attach(
    new Sha(sim, { apb, dma: dma.channel('SHA'), interrupt: interrupts.line('SHA_INTR'), borrowers: [ds, hmac] }),
  );
  const rsa = backbone.attach(new Rsa(sim, { apb, interrupt: interrupts.line('RSA_INTR'), borrowers: [ds] }));
  system.controlRsaMemory(rsa);
}

function addMemoryEncryption(backbone: Backbone, { efuses, straps, flash }: BaseBlocks): ManualEncryption {
  const { sim, clocks, system, resets } = backbone;
  const { encryption, mmu } = backbone.bus;
  const isDownloadBoot = (): boolean => straps.bootMode === 'download';
  const policy = new EncryptionPolicy({ efuses, switches: system.encryptionSwitches, isDownloadBoot });
  const isFusedOff = (cache: 'ICACHE' | 'DCACHE'): boolean =>
    efuses.value(`DIS_${cache}`) === 1 || (isDownloadBoot() && efuses.value(`DIS_DOWNLOAD_${cache}`) === 1);
  const apply = (): void => {
    encryption.configure(policy.settings);
    mmu.fuseOff(isFusedOff('ICACHE'), isFusedOff('DCACHE'));
  };
  system.onEncryptionSwitches = apply;
  efuses.onLoad(apply);
  resets.afterReset(() => {
    apply();
    policy.checkFlash(flash.contents, sim.findings);
  });
  return backbone.attach(
    new ManualEncryption(sim, { apb: clocks.apb, encryption, obstacle: () => policy.manualObstacle }),
  );
}
