/** Combinations of eFuses that would lock you out of a real chip, or leave it unable to start. */
import { efuseField } from '../chip/efuses';
import {
  isDigest,
  isFlashKey,
  isSecret,
  keySlots,
  type KeyPurpose,
  type KeySlot,
  type EfuseValues,
} from './efuse-keys';
import { formatSetting, keyFileOf, plainValues, type EfuseSettings } from './efuse-values';

export interface EfuseProblem {
  /** A key that the settings have. */
  readonly field: string;
  /** An error: a real chip would never run an app again. A warning: something is lost for good, or looks unintended. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

interface Slot extends KeySlot {
  readonly file?: string;
  /** A read-protected key counts even without a file, because a chip's dump cannot show it. */
  readonly hasKey: boolean;
}

type Problems = Generator<EfuseProblem>;

const error = (field: string, message: string): EfuseProblem => ({ field, severity: 'error', message });
const warning = (field: string, message: string): EfuseProblem => ({ field, severity: 'warning', message });

/** Flash is encrypted while an odd number of the counter's bits are set. */
const isFlashEncrypted = (values: EfuseValues): boolean => [1n, 2n, 4n, 7n].includes(values.SPI_BOOT_CRYPT_CNT);

function* slotProblems(slots: readonly Slot[]): Problems {
  for (const slot of slots) {
    const { name, purpose, purposeField } = slot;
    const twin = slots.find((other) => other.purpose === purpose);
    if (!purpose) yield warning(purposeField, `This purpose is reserved, and would waste ${name}. Choose a named one.`);
    else if (purpose !== 'USER' && slot.file === undefined)
      yield warning(purposeField, `${name} has a purpose and no file, so it holds zeros. Name a file for it.`);
    else if (isSecret(purpose) && !slot.isReadProtected)
      yield warning(purposeField, `Any firmware can read the secret in ${name}. Set bit ${slot.readBit} of RD_DIS.`);
    if (isDigest(purpose) && slot.isReadProtected)
      yield warning('RD_DIS', `The ROM cannot check signatures against a hidden ${name}. Clear bit ${slot.readBit}.`);
    if (twin && twin !== slot && (isFlashKey(purpose) || isDigest(purpose)))
      yield warning(purposeField, `${twin.name} has this purpose too, and only one is used. Keep one.`);
  }
}

function* secureBootProblems(values: EfuseValues, slots: readonly Slot[]): Problems {
  if (!values.SECURE_BOOT_EN) return;
  const trusted = [0, 1, 2].filter((n) => !values[`SECURE_BOOT_KEY_REVOKE${n}`]);
  const holder = (n: number): Slot | undefined => slots.find(({ purpose }) => purpose === `SECURE_BOOT_DIGEST${n}`);
  if (!trusted.map(holder).some((slot) => slot?.file !== undefined && !slot.isReadProtected)) {
    const cause = 'Secure boot has no digest that is readable and not revoked, so a real chip would never start.';
    return yield error('SECURE_BOOT_EN', `${cause} Put one in a key slot with a SECURE_BOOT_DIGEST purpose.`);
  }
  const spare = trusted.filter((n) => !holder(n)).map((n) => `SECURE_BOOT_KEY_REVOKE${n}`);
  if (spare.length > 0)
    yield warning('SECURE_BOOT_EN', `Anyone could add a signing key of their own. Set ${spare.join(' and ')}.`);
  if (values.SECURE_BOOT_AGGRESSIVE_REVOKE) {
    const cause = 'A failed signature check revokes its digest, and a chip with none left never starts.';
    yield warning('SECURE_BOOT_AGGRESSIVE_REVOKE', `${cause} Clear this unless you accept that.`);
  }
}

function* encryptionProblems(values: EfuseValues, slots: readonly Slot[]): Problems {
  const has = (purpose: KeyPurpose): boolean => slots.some((slot) => slot.purpose === purpose && slot.hasKey);
  const halves = slots.filter(({ purpose }) => purpose?.startsWith('XTS_AES_256'));
  if (halves.length === 1)
    yield warning(halves[0].purposeField, 'This is half of an XTS-AES-256 key. Put the other half in another slot.');
  if (!isFlashEncrypted(values)) return;
  if (!has('XTS_AES_128_KEY') && !(has('XTS_AES_256_KEY_1') && has('XTS_AES_256_KEY_2'))) {
    const cause = 'Flash encryption is on without a whole key, so a real chip could not read your firmware.';
    const report = values.DIS_DOWNLOAD_MODE ? error : warning;
    yield report('SPI_BOOT_CRYPT_CNT', `${cause} Put one in a key slot with an XTS_AES purpose.`);
  } else if (values.DIS_DOWNLOAD_MODE || values.DIS_DOWNLOAD_MANUAL_ENCRYPT) {
    const cause = 'A real chip would start only encrypted firmware, and could no longer encrypt a download.';
    yield warning('SPI_BOOT_CRYPT_CNT', `${cause} Flash encrypted firmware first, and keep the key file.`);
  }
}

function* accessProblems(values: EfuseValues, slots: readonly Slot[]): Problems {
  if (values.DIS_DOWNLOAD_MODE) {
    const cause = 'esptool and espefuse could never reach a real chip again.';
    yield warning('DIS_DOWNLOAD_MODE', `${cause} Flash firmware that can update itself first.`);
  } else {
    if (values.ENABLE_SECURITY_DOWNLOAD)
      yield warning('ENABLE_SECURITY_DOWNLOAD', 'espefuse could never reach a real chip again. Burn this last.');
    for (const field of ['DIS_USB', 'DIS_USB_DOWNLOAD_MODE'].filter((name) => values[name]))
      yield warning(field, 'A board with only a USB socket could never be flashed again. Keep UART0 within reach.');
  }
  const canUnlock = slots.some(({ purpose, hasKey }) => hasKey && /^HMAC_DOWN_(ALL|JTAG)$/.test(purpose ?? ''));
  if (values.HARD_DIS_JTAG)
    yield warning('HARD_DIS_JTAG', 'A real chip could never be debugged again. SOFT_DIS_JTAG leaves a way back.');
  else if (values.SOFT_DIS_JTAG && !canUnlock)
    yield warning('SOFT_DIS_JTAG', 'No key can unlock JTAG. Put one in a key slot with the purpose HMAC_DOWN_JTAG.');
}

function* flashProblems(values: EfuseValues): Problems {
  for (const field of ['DIS_ICACHE', 'DIS_DCACHE'].filter((name) => values[name]))
    yield error(field, 'Without this cache, a real chip could never run an app from flash. Clear it.');
  if (!values.VDD_SPI_FORCE) {
    for (const field of ['VDD_SPI_XPD', 'VDD_SPI_TIEH'].filter((name) => values[name]))
      yield warning(field, 'This does nothing while GPIO45 chooses the flash supply. Set VDD_SPI_FORCE too.');
  } else if (!values.VDD_SPI_XPD) {
    yield warning('VDD_SPI_FORCE', 'This turns the flash supply off. Set VDD_SPI_XPD, unless the board powers flash.');
  } else if (!values.VDD_SPI_TIEH) {
    yield warning('VDD_SPI_FORCE', 'This fixes the flash supply at 1.8 V. Set VDD_SPI_TIEH for the usual 3.3 V flash.');
  }
  if (values.FLASH_TYPE) yield warning('FLASH_TYPE', 'A real chip would start only from octal flash. Check the board.');
  const moved = Object.keys(values).find((name) => name.startsWith('SPI_PAD_CONFIG_') && values[name]);
  if (moved) yield warning(moved, 'A real chip would look for its flash on other pads for good. Check the board.');
}

function* addressProblems(values: EfuseValues): Problems {
  for (const name of ['MAC', 'CUSTOM_MAC'].filter((each) => values[each])) {
    const firstOctet = parseInt(String(formatSetting(efuseField(name), values[name])), 16);
    if (firstOctet % 2 === 1)
      yield warning(name, 'This is a multicast address, which no device can have. Make the first octet even.');
  }
  const { bit, width } = efuseField('CUSTOM_MAC');
  const covered = BigInt.asUintN(width, (values.USER_DATA ?? 0n) >> BigInt(bit));
  if (covered && 'CUSTOM_MAC' in values && covered !== values.CUSTOM_MAC)
    yield warning('USER_DATA', `CUSTOM_MAC replaces bits ${bit} to ${bit + width - 1} of this. Leave them zero.`);
}

/** Settings that do not fit their field are passed over: the schema reports those. */
export function checkEfuses(settings: EfuseSettings = {}): EfuseProblem[] {
  const values = plainValues(settings);
  const slots = keySlots(values).map((slot) => {
    const file = keyFileOf(settings[slot.name]);
    return { ...slot, file, hasKey: file !== undefined || slot.isReadProtected };
  });
  return [
    ...secureBootProblems(values, slots),
    ...encryptionProblems(values, slots),
    ...slotProblems(slots),
    ...accessProblems(values, slots),
    ...flashProblems(values),
    ...addressProblems(values),
  ];
}
