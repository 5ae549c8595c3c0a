/** The espefuse commands that would give a new, real chip the same fuses. They are only ever text. */
import { EFUSE_FIELDS, efuseField, type EfuseField } from '../chip/efuses';
import { InputError } from '../core/errors';
import { checkEfuses } from './efuse-checks';
import { blocksOf } from './efuse-images';
import { hasBit, isSecret, keySlots, type KeySlot, type EfuseValues } from './efuse-keys';
import { formatSetting, keyFileOf, plainValues, type EfuseSettings } from './efuse-values';

const HEADING = [
  'These commands burn a real ESP32-S2 for good. They are for espefuse 5 and a new chip.',
  'Set ESPTOOL_PORT, go to the folder of esp32s2.json, and run them one at a time. Stop if one fails.',
];
const FACTORY_BLOCKS = [1, 2];
/** They change what the chip will start, so their keys must be in place. */
const BOOT_SWITCHES = ['SPI_BOOT_CRYPT_CNT', 'SECURE_BOOT_EN'];
/** Each can stop any later burn, so they go in together. */
const LOCKS = [
  'WR_DIS',
  'DIS_FORCE_DOWNLOAD',
  'DIS_USB',
  'USB_EXCHG_PINS',
  'USB_EXT_PHY_ENABLE',
  'DIS_USB_DOWNLOAD_MODE',
  'ENABLE_SECURITY_DOWNLOAD',
  'DIS_DOWNLOAD_MODE',
];

/** Shells share no way to quote everything, so a path may hold only what none of them acts on. */
function pathArgument(slot: string, file: string): string {
  const path = file.replaceAll('\\', '/');
  if (!/^[\p{L}\p{M}\p{N} _.:/+-]+$/u.test(path)) {
    const advice = 'Rename it with letters, digits, spaces, dots, dashes and underscores.';
    throw new InputError(`The path of ${slot}'s file has characters that a shell might act on. ${advice}`);
  }
  // Else espefuse might take it for an option or a command.
  const plain = /^(?:\.*|[a-z]:)\//i.test(path) ? path : `./${path}`;
  return /^[\w./-]+$/.test(plain) ? plain : `"${plain}"`;
}

function keyCommands(settings: EfuseSettings, slots: readonly KeySlot[]): string[] {
  return slots.flatMap((slot, n) => {
    const { name, purpose } = slot;
    const file = keyFileOf(settings[name]);
    if (!purpose) throw new InputError(`${slot.purposeField} is a reserved purpose. Choose a named one.`);
    if (file === undefined) {
      if (purpose === 'USER') return [];
      throw new InputError(`${name} has a purpose and no key file, so a real chip would get zeros. Name a file.`);
    }
    const halves = slots.filter(
      (other) => other.purpose?.startsWith('XTS_AES_256') && keyFileOf(settings[other.name]) === file,
    );
    const isSplit = halves.length > 1 && halves.includes(slot);
    if (isSplit && purpose === 'XTS_AES_256_KEY_2' && halves.includes(slots[n - 1])) return [];
    if (isSplit && (purpose !== 'XTS_AES_256_KEY_1' || slots.at(n + 1)?.purpose !== 'XTS_AES_256_KEY_2'))
      throw new InputError('espefuse puts the second half of a 64-byte key right after the first. Use the next slot.');
    const filled = isSplit ? halves : [slot];
    const options = [
      ...(filled.every((each) => each.isWriteProtected) ? [] : ['--no-write-protect']),
      ...(filled.every((each) => each.isReadProtected) || !isSecret(purpose) ? [] : ['--no-read-protect']),
    ];
    const operands = [`BLOCK_${name}`, pathArgument(name, file), isSplit ? 'XTS_AES_256_KEY' : purpose];
    // espefuse 5.1 misreads operands that follow two options.
    return [['burn-key', ...operands, ...options].join(' ')];
  });
}

function burnFields(fields: readonly EfuseField[], values: EfuseValues): string[] {
  const pairs = fields.map(
    ({ name, width }) => `${name} ${width > 4 ? `0x${values[name].toString(16)}` : values[name]}`,
  );
  return pairs.length > 0 ? [`burn-efuse ${pairs.join(' ')}`] : [];
}

/** Each of these blocks can be burned only once, so the custom MAC goes in with the user data. */
function dataCommands(values: EfuseValues): string[] {
  const blocks = blocksOf(values);
  return ['USER_DATA', 'SYS_DATA_PART2'].map(efuseField).flatMap((field) => {
    if (blocks[field.block] === 0n) return [];
    return field.name === 'USER_DATA' && !values.USER_DATA
      ? [`burn-custom-mac ${formatSetting(efuseField('CUSTOM_MAC'), values.CUSTOM_MAC)}`]
      : [`burn-efuse ${field.alias} ${formatSetting(field, blocks[field.block])}`];
  });
}

function burnReserved(fields: readonly EfuseField[], values: EfuseValues): string[] {
  const bits = fields.flatMap(({ name, bit, width }) =>
    Array.from({ length: width }, (_, n) => bit + n).filter((at) => hasBit(values[name], at - bit)),
  );
  return bits.length > 0 ? [`burn-bit BLOCK0 ${bits.join(' ')}`] : [];
}

/** Throws InputError if the commands would brick a chip, or cannot be written safely. */
export function espefuseCommands(settings: EfuseSettings): string {
  const problems = checkEfuses(settings);
  const fatal = problems.find(({ severity }) => severity === 'error');
  if (fatal) throw new InputError(fatal.message);

  const values = { ...plainValues(settings) };
  const slots = keySlots(values);
  const keys = keyCommands(settings, slots);
  // espefuse reads WR_DIS back, and expects the bits that burn-key has set by then.
  for (const { name, purposeWriteBit } of slots)
    if (values.WR_DIS && settings[name]) values.WR_DIS |= 1n << BigInt(purposeWriteBit);

  const given = EFUSE_FIELDS.filter(({ name }) => values[name]);
  const named = (names: readonly string[]): EfuseField[] => given.filter(({ name }) => names.includes(name));
  const elsewhere = ['RD_DIS', ...BOOT_SWITCHES, ...LOCKS, ...slots.map(({ purposeField }) => purposeField)];
  const ordinary = given.filter(({ name, block }) => block === 0 && !elsewhere.includes(name));
  const [reserved, documented] = [true, undefined].map((is) => ordinary.filter(({ isReserved }) => isReserved === is));
  const steps: [title: string, commands: string[]][] = [
    ['Data. Each block can be burned once.', dataCommands(values)],
    ['Keys. espefuse also write-protects the purpose of each.', keys],
    ['Read protection.', burnFields(named(['RD_DIS']), values)],
    ['Settings.', [...burnFields(documented, values), ...burnReserved(reserved, values)]],
    ['Flash the encrypted or signed firmware before this step.', burnFields(named(BOOT_SWITCHES), values)],
    [
      'Last, and only once the chip starts as it should: what can stop further burns.',
      burnFields(named(LOCKS), values),
    ],
  ];

  const factory = given.filter(({ block }) => FACTORY_BLOCKS.includes(block)).map(({ name }) => name);
  const comments = [
    ...HEADING,
    ...(factory.length > 0 ? [`Left out, because the factory has burned them: ${factory.join(', ')}.`] : []),
    ...problems.map(({ field, message }) => `Warning, ${field}: ${message}`),
  ];
  const body = steps
    .filter(([, commands]) => commands.length > 0)
    .flatMap(([title, commands]) => ['', `# ${title}`, ...commands.map((each) => `espefuse --chip esp32s2 ${each}`)]);
  return [...comments.map((each) => `# ${each}`), ...(body.length > 0 ? body : ['', '# Nothing to burn.']), ''].join(
    '\n',
  );
}
