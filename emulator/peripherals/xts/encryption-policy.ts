import { KEY_PURPOSES } from '../../chip/efuses';
import type { SYSTEM_REGISTERS } from '../../chip/registers/system';
import type { Findings } from '../../core/findings';
import { hex } from '../../core/format';
import type { ViewOf } from '../../core/register-view';
import { startsWith } from '../../firmware/bytes';
import { IMAGE_MAGIC } from '../../firmware/image';
import type { EncryptionSettings } from '../../memory/encryption';
import { keysIn } from '../crypto/efuse-keys';
import type { FuseArray } from '../efuse/fuse-array';

export interface PolicyInputs {
  readonly efuses: FuseArray;
  readonly switches: Readonly<ViewOf<typeof SYSTEM_REGISTERS.EXTERNAL_DEVICE_ENCRYPT_DECRYPT_CONTROL>>;
  isDownloadBoot(): boolean;
}

const NO_KEY: readonly number[] = new Array(32).fill(0);
/** Where the bootloader is, and where an app usually is. */
const IMAGE_ADDRESSES = [0x1000, 0x1_0000];
/** An image's chip ID and its place in the header. */
const ESP32_S2 = [2, 0];
const CHIP_ID_OFFSET = 12;

/** What the eFuses, the boot mode and SYSTEM's switches together allow. */
export class EncryptionPolicy {
  constructor(private readonly inputs: PolicyInputs) {}

  get settings(): EncryptionSettings {
    const { efuses, switches } = this.inputs;
    const isDownload = this.inputs.isDownloadBoot();
    const count = efuses.value('SPI_BOOT_CRYPT_CNT');
    const isOdd = ((count ^ (count >> 1) ^ (count >> 2)) & 1) === 1;
    return {
      key: this.key,
      decrypts: isDownload ? switches.ENABLE_DOWNLOAD_G0CB_DECRYPT === 1 : isOdd,
      encrypts: isDownload ? switches.ENABLE_DOWNLOAD_DB_ENCRYPT === 1 : isOdd,
    };
  }

  get manualObstacle(): string | undefined {
    const { efuses, switches } = this.inputs;
    const isDownload = this.inputs.isDownloadBoot();
    if (isDownload && efuses.value('DIS_DOWNLOAD_MANUAL_ENCRYPT')) {
      return 'The eFuse DIS_DOWNLOAD_MANUAL_ENCRYPT forbids it in download mode, so encrypt the image beforehand.';
    }
    const bit = isDownload ? 'ENABLE_DOWNLOAD_MANUAL_ENCRYPT' : 'ENABLE_SPI_MANUAL_ENCRYPT';
    return switches[bit] ? undefined : `Set ${bit} in SYSTEM first.`;
  }

  /** For the start of a boot. */
  checkFlash(contents: Uint8Array, findings: Findings): void {
    const isPlain = (at: number): boolean =>
      contents[at] === IMAGE_MAGIC && startsWith(contents, ESP32_S2, at + CHIP_ID_OFFSET);
    const address = IMAGE_ADDRESSES.find(isPlain);
    if (address === undefined || !this.settings.decrypts) return;
    findings.report({
      id: 'flash-not-encrypted',
      place: 'flash',
      cause: `SPI_BOOT_CRYPT_CNT turns decryption on, but the image at ${hex(address, 0)} is plain, so it reads as noise.`,
      fix: 'Leave that eFuse for the bootloader to burn, or encrypt the image with the key.',
    });
  }

  /** The hardware takes a block's bytes last first, and zeros for a block that is missing. */
  private get key(): readonly number[] {
    const keys = keysIn(this.inputs.efuses);
    const [first, second, whole] = (['XTS_AES_256_KEY_1', 'XTS_AES_256_KEY_2', 'XTS_AES_128_KEY'] as const).map(
      (name) => {
        const key = keys.find(({ purpose }) => purpose === KEY_PURPOSES[name]);
        return key && [...key.bytes].reverse();
      },
    );
    return first || second ? [...(first ?? NO_KEY), ...(second ?? NO_KEY)] : (whole ?? NO_KEY);
  }
}
