/** The eleven eFuse blocks and the fields in them, under ESP-IDF's names. */

export interface EfuseBlock {
  readonly title: string;
  /** Its read registers, in order. */
  readonly registers: readonly string[];
  /** The bit of WR_DIS that guards the whole block. BLOCK0 is guarded field by field. */
  readonly writeProtection?: number;
  /** The bit of RD_DIS that hides it from software. */
  readonly readProtection?: number;
}

export interface EfuseField {
  readonly name: string;
  readonly block: number;
  /** The lowest bit, counted from the start of the block. */
  readonly bit: number;
  readonly width: number;
  readonly description: string;
  /** The bit of WR_DIS that guards it. */
  readonly writeProtection?: number;
  readonly values?: Readonly<Record<string, number>>;
  /** What the manual or espefuse calls it instead. */
  readonly alias?: string;
  /** The factory MAC has its first octet in the highest bits, and the custom one in the lowest. */
  readonly format?: 'mac' | 'reversed-mac' | 'key';
  /** Silicon acts on it and the emulator does not. Software can still read it. */
  readonly isOnlyStored?: boolean;
  /** It has no documented use, and espefuse does not burn it by name. */
  readonly isReserved?: boolean;
}

type Options = Pick<EfuseField, 'values' | 'alias' | 'format' | 'isOnlyStored' | 'isReserved'>;

const numbered = (stem: string, count: number): string[] => Array.from({ length: count }, (_, n) => `${stem}${n}`);
const KEYS = [0, 1, 2, 3, 4, 5];
const FIRST_KEY_BLOCK = 4;

export const EFUSE_BLOCKS: readonly EfuseBlock[] = [
  { title: 'Configuration', registers: ['RD_WR_DIS', ...numbered('RD_REPEAT_DATA', 5)] },
  { title: 'MAC and package', registers: numbered('RD_MAC_SPI_SYS_', 6), writeProtection: 20 },
  { title: 'Identity and calibration', registers: numbered('RD_SYS_PART1_DATA', 8), writeProtection: 21 },
  { title: 'User data', registers: numbered('RD_USR_DATA', 8), writeProtection: 22 },
  ...KEYS.map((n) => ({
    title: `Key ${n}`,
    registers: numbered(`RD_KEY${n}_DATA`, 8),
    writeProtection: 23 + n,
    readProtection: n,
  })),
  { title: 'System data', registers: numbered('RD_SYS_PART2_DATA', 8), writeProtection: 29, readProtection: 6 },
];

export const KEY_PURPOSES = {
  USER: 0,
  XTS_AES_256_KEY_1: 2,
  XTS_AES_256_KEY_2: 3,
  XTS_AES_128_KEY: 4,
  HMAC_DOWN_ALL: 5,
  HMAC_DOWN_JTAG: 6,
  HMAC_DOWN_DIGITAL_SIGNATURE: 7,
  HMAC_UP: 8,
  SECURE_BOOT_DIGEST0: 9,
  SECURE_BOOT_DIGEST1: 10,
  SECURE_BOOT_DIGEST2: 11,
};

type FieldMaker = (name: string, bit: number, width: number, description: string, options?: Options) => EfuseField;

function inBlock(block: number, writeProtection = EFUSE_BLOCKS[block].writeProtection): FieldMaker {
  return (name, bit, width, description, options) => {
    return { name, block, bit, width, description, writeProtection, ...options };
  };
}

/** A field of BLOCK0 under one bit of WR_DIS. */
const group = (writeProtection: number): FieldMaker => inBlock(0, writeProtection);
const STORED = { isOnlyStored: true };
const RESERVED = { ...STORED, isReserved: true };

const BLOCK0_FIELDS = [
  inBlock(0)('WR_DIS', 0, 32, 'Each bit stops any more burning of one group of fields'),
  group(0)('RD_DIS', 32, 7, 'Each bit makes one of blocks 4 to 10 read as zeros'),
  group(1)('DIS_RTC_RAM_BOOT', 39, 1, 'Asks the ROM not to start code in RTC memory'),
  group(2)('DIS_ICACHE', 40, 1, 'Turns the ICache off for good'),
  group(2)('DIS_DCACHE', 41, 1, 'Turns the DCache off for good'),
  group(2)('DIS_DOWNLOAD_ICACHE', 42, 1, 'Turns the ICache off in download mode'),
  group(2)('DIS_DOWNLOAD_DCACHE', 43, 1, 'Turns the DCache off in download mode'),
  group(2)('DIS_FORCE_DOWNLOAD', 44, 1, 'Software can no longer restart into download mode'),
  group(2)('DIS_USB', 45, 1, 'Turns USB OTG off for good'),
  group(2)('DIS_TWAI', 46, 1, 'Turns the TWAI controller off for good', { ...STORED, alias: 'DIS_CAN' }),
  group(2)('DIS_BOOT_REMAP', 47, 1, 'RAM can no longer stand in for the ROM', STORED),
  group(2)('SOFT_DIS_JTAG', 49, 1, 'Turns JTAG off until the HMAC block unlocks it', STORED),
  group(2)('HARD_DIS_JTAG', 50, 1, 'Turns JTAG off for good', STORED),
  group(2)('DIS_DOWNLOAD_MANUAL_ENCRYPT', 51, 1, 'Flash cannot be encrypted in download mode'),
  group(30)('USB_EXCHG_PINS', 56, 1, 'Swaps the D+ and D- pads', STORED),
  group(30)('USB_EXT_PHY_ENABLE', 57, 1, 'The ROM uses an external USB transceiver', { alias: 'EXT_PHY_ENABLE' }),
  group(30)('USB_FORCE_NOPERSIST', 58, 1, 'The ROM does not keep USB connected across a restart'),
  group(30)('BLOCK0_VERSION', 59, 2, 'Layout version of this block'),
  group(3)('VDD_SPI_XPD', 68, 1, 'With VDD_SPI_FORCE, the flash supply is on', STORED),
  group(3)('VDD_SPI_TIEH', 69, 1, 'With VDD_SPI_FORCE, the flash supply voltage', { values: { V1_8: 0, V3_3: 1 } }),
  group(3)('VDD_SPI_FORCE', 70, 1, 'eFuses set the flash supply, instead of the GPIO45 strap'),
  group(3)('WDT_DELAY_SEL', 80, 2, "Each step doubles the RTC watchdog's first stage"),
  group(4)('SPI_BOOT_CRYPT_CNT', 82, 3, 'Flash is encrypted while an odd number of bits are set'),
  ...[0, 1, 2].map((n) => group(5 + n)(`SECURE_BOOT_KEY_REVOKE${n}`, 85 + n, 1, `Secure boot distrusts digest ${n}`)),
  ...KEYS.map((n) =>
    group(8 + n)(`KEY_PURPOSE_${n}`, 88 + 4 * n, 4, `What KEY${n} may be used for`, {
      values: KEY_PURPOSES,
      alias: `KEY${n}_PURPOSE`,
    }),
  ),
  group(15)('SECURE_BOOT_EN', 116, 1, 'The ROM starts only a signed bootloader'),
  group(16)('SECURE_BOOT_AGGRESSIVE_REVOKE', 117, 1, 'A failed signature check revokes its digest'),
  group(18)('FLASH_TPUW', 124, 4, 'How long the ROM waits for flash after power-up, in steps of 0.5 ms'),
  group(18)('DIS_DOWNLOAD_MODE', 128, 1, 'The ROM refuses every download mode'),
  group(18)('DIS_LEGACY_SPI_BOOT', 129, 1, 'The ROM refuses the legacy SPI boot mode'),
  group(18)('UART_PRINT_CHANNEL', 130, 1, 'Where the ROM prints', { values: { UART0: 0, UART1: 1 } }),
  group(18)('DIS_USB_DOWNLOAD_MODE', 132, 1, 'Download mode does not listen on USB'),
  group(18)('ENABLE_SECURITY_DOWNLOAD', 133, 1, 'Download mode takes only a few flash commands'),
  group(18)('UART_PRINT_CONTROL', 134, 2, 'When the ROM prints its boot messages', {
    values: { ALWAYS: 0, GPIO46_LOW: 1, GPIO46_HIGH: 2, NEVER: 3 },
  }),
  group(18)('PIN_POWER_SELECTION', 136, 1, 'The supply that the ROM picks for GPIO33 to GPIO37', {
    values: { VDD3P3_CPU: 0, VDD_SPI: 1 },
  }),
  group(18)('FLASH_TYPE', 137, 1, 'Data lines of the flash chip', { values: { QUAD: 0, OCTAL: 1 } }),
  group(18)('FORCE_SEND_RESUME', 138, 1, 'The ROM tells flash to resume before reading it'),
  group(18)('SECURE_VERSION', 139, 16, 'The number of set bits is the oldest app version that may start'),
  inBlock(0)('DISABLE_WAFER_VERSION_MAJOR', 160, 1, 'ESP-IDF starts on a newer chip revision than it was built for'),
  inBlock(0)('DISABLE_BLK_VERSION_MAJOR', 161, 1, 'ESP-IDF starts with a newer eFuse layout than it was built for'),
];

const FLASH_SIGNALS = ['CLK', 'Q', 'D', 'CS', 'HD', 'WP', 'DQS', 'D4', 'D5', 'D6', 'D7'];

const BLOCK1_FIELDS = [
  inBlock(1)('MAC', 0, 48, 'The factory MAC address', { format: 'mac', alias: 'MAC_FACTORY' }),
  ...FLASH_SIGNALS.map((signal, n) =>
    inBlock(1)(`SPI_PAD_CONFIG_${signal}`, 48 + 6 * n, 6, `The pad of the flash's ${signal}, if not the usual one`),
  ),
  inBlock(1)('WAFER_VERSION_MAJOR', 114, 2, 'Chip revision, before the point'),
  inBlock(1)('WAFER_VERSION_MINOR_HI', 116, 1, 'Chip revision after the point, bit 3'),
  inBlock(1)('FLASH_VERSION', 117, 4, 'Flash inside the package', { values: { NONE: 0, MB2: 1, MB4: 2 } }),
  inBlock(1)('BLK_VERSION_MAJOR', 121, 2, 'eFuse layout version, before the point'),
  inBlock(1)('PSRAM_VERSION', 124, 4, 'PSRAM inside the package', { values: { NONE: 0, MB2: 1, MB4: 2 } }),
  inBlock(1)('PKG_VERSION', 128, 4, 'The package'),
  inBlock(1)('WAFER_VERSION_MINOR_LO', 132, 3, 'Chip revision after the point, bits 2:0'),
];

function adcCalibration(end: 'high' | 'low', firstBit: number, width: number): EfuseField[] {
  return Array.from({ length: 8 }, (_, n) => {
    const [unit, attenuation] = [1 + (n >> 2), n & 3];
    const name = `RTCCALIB_V1IDX_A${unit}${attenuation}${end[0].toUpperCase()}`;
    const description = `In layout 1, the ${end} calibration point of ADC${unit} at attenuation ${attenuation}`;
    return inBlock(2)(name, firstBit + width * n, width, description);
  });
}

const BLOCK2_FIELDS = [
  inBlock(2)('OPTIONAL_UNIQUE_ID', 0, 128, "The chip's serial number"),
  inBlock(2)('ADC_CALIB', 128, 4, 'Part of the trim of the voltage reference'),
  inBlock(2)('BLK_VERSION_MINOR', 132, 3, 'The layout of the calibration data, or 0 for none'),
  inBlock(2)('TEMP_CALIB', 135, 9, 'Offset of the temperature sensor'),
  ...adcCalibration('high', 144, 8),
  ...adcCalibration('low', 208, 6),
];

const UNUSED = 'Not in use';
const USB_TRIM = "The maker's trim of a USB input threshold";
const SUPPLY_TRIM = "The maker's trim of the flash supply's regulator";

/** With these, every fuse belongs to a field, so that any chip can be written down. */
const RESERVED_FIELDS = [
  inBlock(0)('RPT4_RESERVED5', 48, 1, UNUSED, RESERVED),
  group(30)('USB_DREFH', 52, 2, USB_TRIM, RESERVED),
  group(30)('USB_DREFL', 54, 2, USB_TRIM, RESERVED),
  group(3)('VDD_SPI_MODECURLIM', 61, 1, SUPPLY_TRIM, RESERVED),
  group(3)('VDD_SPI_DREFH', 62, 2, SUPPLY_TRIM, RESERVED),
  group(3)('VDD_SPI_DREFM', 64, 2, SUPPLY_TRIM, RESERVED),
  group(3)('VDD_SPI_DREFL', 66, 2, SUPPLY_TRIM, RESERVED),
  group(2)('VDD_SPI_EN_INIT', 71, 1, SUPPLY_TRIM, RESERVED),
  group(2)('VDD_SPI_ENCURLIM', 72, 1, SUPPLY_TRIM, RESERVED),
  group(2)('VDD_SPI_DCURLIM', 73, 3, SUPPLY_TRIM, RESERVED),
  group(2)('VDD_SPI_INIT', 76, 2, SUPPLY_TRIM, RESERVED),
  group(2)('VDD_SPI_DCAP', 78, 2, SUPPLY_TRIM, RESERVED),
  group(14)('KEY_PURPOSE_6', 112, 4, UNUSED, RESERVED),
  inBlock(0)('RPT4_RESERVED1', 118, 6, UNUSED, RESERVED),
  inBlock(0)('RPT4_RESERVED3', 131, 1, UNUSED, RESERVED),
  inBlock(0)('RPT4_RESERVED2', 155, 5, UNUSED, RESERVED),
  inBlock(0)('RESERVED_0_162', 162, 22, UNUSED, RESERVED),
  inBlock(1)('RESERVED_1_123', 123, 1, UNUSED, RESERVED),
  inBlock(1)('RESERVED_1_135', 135, 25, UNUSED, RESERVED),
  inBlock(1)('SYS_DATA_PART0_2', 160, 32, 'Reserved for the maker', RESERVED),
];

/** In address order. CUSTOM_MAC lies inside USER_DATA; no others overlap. */
export const EFUSE_FIELDS: readonly EfuseField[] = [
  ...RESERVED_FIELDS,
  ...BLOCK0_FIELDS,
  ...BLOCK1_FIELDS,
  ...BLOCK2_FIELDS,
  inBlock(3)('USER_DATA', 0, 256, 'Free for the application', { alias: 'BLOCK_USR_DATA' }),
  inBlock(3)('CUSTOM_MAC', 200, 48, 'A MAC address of your own', { format: 'reversed-mac', alias: 'MAC_CUSTOM' }),
  ...KEYS.map((n) =>
    inBlock(FIRST_KEY_BLOCK + n)(`KEY${n}`, 0, 256, `A key or digest, as KEY_PURPOSE_${n} says, or user data`, {
      format: 'key',
      alias: `BLOCK_KEY${n}`,
    }),
  ),
  inBlock(10)('SYS_DATA_PART2', 0, 256, 'Reserved for the maker', { alias: 'BLOCK_SYS_DATA2' }),
].sort((a, b) => a.block - b.block || a.bit - b.bit);

const FIELDS_BY_NAME = new Map(EFUSE_FIELDS.map((field) => [field.name, field]));

export const findEfuseField = (name: string): EfuseField | undefined => FIELDS_BY_NAME.get(name);

export function efuseField(name: string): EfuseField {
  const field = findEfuseField(name);
  if (!field) throw new Error(`There is no eFuse field ${name}.`);
  return field;
}

/**
 * A revision 0.0 chip as it leaves the factory. Its calibration data are of layout 2 and all zero, which stands for
 * a chip with nominal values.
 */
export const FACTORY_EFUSES: Readonly<Record<string, bigint>> = {
  MAC: 0x7cdf_a100_0001n,
  OPTIONAL_UNIQUE_ID: 0x5d1c_83a7_0e94_4b62_b3f8_27c6_9a40_e1d5n,
  BLK_VERSION_MINOR: 2n,
};
