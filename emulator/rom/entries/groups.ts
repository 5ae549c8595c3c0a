import { CHECKSUMS, LIBGCC, MINIZ } from './arithmetic';
import { LIBC } from './libc';
import { CACHE, FLASH } from './memory';
import { RADIO } from './radio';
import { CRYPTO, EFUSE, SECURE_BOOT } from './security';
import { BOOT, CPU, GPIO, SYSTEM, UART } from './system';
import { DFU, DOWNLOAD, USB } from './usb';

/** Addresses by name. Names that share an address are one entry. */
export type EntryTable = Readonly<Record<string, number>>;

/** Every address that firmware may call in the chip's ROM, by subject. */
export const ENTRY_GROUPS: Readonly<Record<string, EntryTable>> = {
  'Vectors, XTOS and HAL': CPU,
  'First-stage loader': BOOT,
  'Console, clocks, resets and interrupts': SYSTEM,
  UART,
  GPIO,
  Cache: CACHE,
  'SPI flash': FLASH,
  eFuse: EFUSE,
  Crypto: CRYPTO,
  'USB and CDC': USB,
  libgcc: LIBGCC,
  'C library': LIBC,
  'CRC and MD5': CHECKSUMS,
  miniz: MINIZ,
  'Secure boot': SECURE_BOOT,
  Radio: RADIO,
  DFU,
  'Download mode': DOWNLOAD,
};

export const ENTRIES: EntryTable = Object.assign({}, ...Object.values(ENTRY_GROUPS));
