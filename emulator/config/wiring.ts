import { range } from '../chip/pads';
import type { PartSettings, SettingsOf } from './parts';

/** The pads that wires join to this one, and itself, in ascending order. */
export function joinedPads(parts: readonly PartSettings[], pad: number): number[] {
  const joined = new Set([pad]);
  for (const member of joined) {
    for (const part of parts) {
      if (part.type === 'wire' && part.pins.includes(member)) part.pins.forEach((other) => joined.add(other));
    }
  }
  return [...joined].sort((a, b) => a - b);
}

export interface EepromLayout {
  readonly bytes: number;
  readonly pageBytes: number;
  /** The length of a word address. */
  readonly pointerBytes: number;
  /** Up to 2 KB, each 256 bytes have a bus address of their own. */
  readonly addresses: readonly number[];
}

/** As in the 24C01 to 24C512. */
export function eepromLayout({ address = 0x50, bytes = 256, pageBytes }: SettingsOf<'i2c-eeprom'>): EepromLayout {
  const isSmall = bytes <= 2048;
  const usualPage = bytes <= 256 ? 8 : isSmall ? 16 : bytes <= 8192 ? 32 : bytes <= 32768 ? 64 : 128;
  return {
    bytes,
    pageBytes: pageBytes ?? usualPage,
    pointerBytes: isSmall ? 1 : 2,
    addresses: range(address, address + (isSmall ? Math.ceil(bytes / 256) - 1 : 0)),
  };
}

export const SSD1306_ADDRESS = 0x3c;

/** Where a part answers on its I2C bus. */
export function i2cAddresses(part: PartSettings): readonly number[] {
  if (part.type === 'i2c-eeprom') return eepromLayout(part).addresses;
  return 'sda' in part ? [part.address ?? SSD1306_ADDRESS] : [];
}
