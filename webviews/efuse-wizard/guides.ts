// The usual reasons to burn a fuse, each in plain words.
import { html, nothing, type TemplateResult } from 'lit';
import type { ConfigEdit } from '../../emulator/config/edit';
import { bitsEdit, slotEdits } from '../../emulator/config/efuse-changes';
import { isDigest, isFlashKey, type KeyPurpose } from '../../emulator/config/efuse-keys';
import { InputError } from '../../emulator/core/errors';
import { selectField } from '../wizard/fields';
import { note, type FuseForm, type Step } from './form';
import { keyFile } from './key-slots';

/** One way to set some fields and key slots. What it does not name, and its rivals do, is cleared. */
interface Choice {
  readonly label: string;
  readonly fields?: readonly string[];
  readonly purposes?: readonly KeyPurpose[];
}

/** A list to choose from, and the files of the keys that go with it. A choice that has no room is left out. */
function choose(form: FuseForm, label: string, choices: readonly Choice[]): TemplateResult {
  const names = [...new Set(choices.flatMap(({ fields = [] }) => fields))];
  const family = choices.flatMap(({ purposes = [] }) => purposes);
  const slots = form.slots.filter(({ purpose }) => purpose && family.includes(purpose));
  const present = [...names.filter((name) => form.bits(name)), ...slots.map(({ purpose }) => purpose)].sort().join();
  const chosen = choices.find(({ fields = [], purposes = [] }) => [...fields, ...purposes].sort().join() === present);

  let hint: string | undefined;
  const edits = new Map<string, ConfigEdit[]>();
  for (const { label, fields = [], purposes = [] } of choices) {
    try {
      const flags = names.map((name) => bitsEdit(name, BigInt(fields.includes(name))));
      edits.set(label, [...flags, ...slotEdits(form.ports.settings, family, purposes)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      hint = `"${label}" is not offered. ${error.message}`;
    }
  }
  return html`${selectField({
    label,
    hint,
    value: chosen?.label ?? 'As set under "All fields"',
    options: [...edits.keys()].map((each) => ({ value: each, label: each })),
    problems: names.flatMap((name) => form.ports.problems(name)),
    onChange: (value) => form.ports.edit(...(edits.get(value) ?? [])),
  })}${slots.map((slot) => keyFile(form, slot))}`;
}

const slotFields = (form: FuseForm, isWanted: (purpose?: KeyPurpose) => boolean): string[] =>
  form.slots.filter(({ purpose }) => isWanted(purpose)).flatMap(({ name, purposeField }) => [name, purposeField]);

const layOut = (controls: unknown[], inEmulator: string): TemplateResult =>
  html`<div class="card stack guide">${controls}</div>
    ${note('beaker', 'In the emulator:', inEmulator)}`;

const DIGESTS = [0, 1, 2] as const;

export const GUIDES: readonly Step[] = [
  {
    id: 'mac',
    title: 'MAC address',
    intro: 'Every chip leaves the factory with an address. You can add one of your own in the user data block.',
    fields: () => ['MAC', 'CUSTOM_MAC'],
    render: (form) =>
      layOut(
        [
          form.control('CUSTOM_MAC', { label: 'Custom MAC', hint: 'Firmware must ask for it.' }),
          form.control('MAC', { label: 'Factory MAC', hint: 'Only a virtual chip lets you choose it.' }),
        ],
        'firmware reads both just as it would on a real chip.',
      ),
  },
  {
    id: 'rom-log',
    title: 'ROM log',
    intro:
      'The ROM prints its banner and the reset cause at each start. The bootloader and app have logs of their own.',
    fields: () => ['UART_PRINT_CONTROL', 'UART_PRINT_CHANNEL'],
    render: (form) =>
      layOut(
        [
          form.control('UART_PRINT_CONTROL', {
            label: 'The ROM prints',
            choices: ['Always', 'If GPIO46 is low at reset', 'If GPIO46 is high at reset', 'Never'],
          }),
          form.control('UART_PRINT_CHANNEL', { label: 'Port' }),
        ],
        "Espressif's ROM obeys both. An ELF or app that starts without a bootloader has no ROM log to begin with.",
      ),
  },
  {
    id: 'jtag',
    title: 'JTAG',
    intro: 'A debug probe can read all memory and run any code, so products usually close JTAG.',
    fields: (form) => ['SOFT_DIS_JTAG', 'HARD_DIS_JTAG', ...slotFields(form, (each) => each === 'HMAC_DOWN_JTAG')],
    render: (form) =>
      layOut(
        [
          choose(form, 'JTAG is', [
            { label: 'Open' },
            { label: 'Closed until firmware unlocks it', fields: ['SOFT_DIS_JTAG'], purposes: ['HMAC_DOWN_JTAG'] },
            { label: 'Closed for good', fields: ['HARD_DIS_JTAG'] },
          ]),
        ],
        'firmware can read these fuses, but they close nothing. The debugger does not use JTAG, and keeps working.',
      ),
  },
  {
    id: 'download',
    title: 'Download mode',
    intro: 'Download mode is how esptool and espefuse reach the chip. It is also your way back from broken firmware.',
    fields: () => ['DIS_DOWNLOAD_MODE', 'ENABLE_SECURITY_DOWNLOAD', 'DIS_USB_DOWNLOAD_MODE', 'DIS_FORCE_DOWNLOAD'],
    render: (form) =>
      layOut(
        [
          choose(form, 'Download mode is', [
            { label: 'Open' },
            { label: 'Limited to writing flash', fields: ['ENABLE_SECURITY_DOWNLOAD'] },
            { label: 'Closed for good', fields: ['DIS_DOWNLOAD_MODE'] },
          ]),
          form.control('DIS_USB_DOWNLOAD_MODE', { label: 'Refuse downloads over USB' }),
          form.control('DIS_FORCE_DOWNLOAD', { label: 'Stop firmware from restarting into download mode' }),
        ],
        "Espressif's ROM reads these fuses when GPIO0 is low at reset. They never stop F5 from loading firmware.",
      ),
  },
  {
    id: 'flash-encryption',
    title: 'Flash encryption',
    intro:
      'The chip decrypts flash as it reads it. Skip this step if your bootloader makes its own key at first start.',
    fields: (form) => ['SPI_BOOT_CRYPT_CNT', 'DIS_DOWNLOAD_MANUAL_ENCRYPT', ...slotFields(form, isFlashKey)],
    render: (form) =>
      layOut(
        [
          choose(form, 'Key', [
            { label: 'None' },
            { label: 'XTS-AES-128, in one slot', purposes: ['XTS_AES_128_KEY'] },
            { label: 'XTS-AES-256, in two slots', purposes: ['XTS_AES_256_KEY_1', 'XTS_AES_256_KEY_2'] },
          ]),
          selectField({
            label: 'Encryption is',
            hint: '(SPI_BOOT_CRYPT_CNT)',
            value: Number(form.bits('SPI_BOOT_CRYPT_CNT')),
            options: [
              { value: 0, label: 'Off' },
              { value: 1, label: 'On, and can be turned off once' },
              { value: 3, label: 'Off again' },
              { value: 7, label: 'On for good' },
            ],
            problems: form.ports.problems('SPI_BOOT_CRYPT_CNT'),
            onChange: (value) => form.ports.edit(bitsEdit('SPI_BOOT_CRYPT_CNT', BigInt(value))),
          }),
          form.control('DIS_DOWNLOAD_MANUAL_ENCRYPT', { label: 'Do not encrypt in download mode' }),
        ],
        'flash is not decrypted yet, so an encrypted image does not start. Firmware can read that encryption is on.',
      ),
  },
  {
    id: 'secure-boot',
    title: 'Secure boot',
    intro: 'The ROM starts only a bootloader that a trusted key has signed. Revoke the digests that you do not use.',
    fields: (form) => [
      ...['SECURE_BOOT_EN', 'SECURE_BOOT_AGGRESSIVE_REVOKE'],
      ...DIGESTS.map((n) => `SECURE_BOOT_KEY_REVOKE${n}`),
      ...slotFields(form, isDigest),
    ],
    render: (form) =>
      layOut(
        [
          ...DIGESTS.map((n) =>
            choose(form, `Digest ${n}`, [
              { label: 'Unused' },
              { label: 'Trusted', purposes: [`SECURE_BOOT_DIGEST${n}`] },
              { label: 'Revoked', fields: [`SECURE_BOOT_KEY_REVOKE${n}`] },
            ]),
          ),
          form.control('SECURE_BOOT_EN', { label: 'Start only a signed bootloader' }),
          form.bits('SECURE_BOOT_EN') || form.bits('SECURE_BOOT_AGGRESSIVE_REVOKE')
            ? form.control('SECURE_BOOT_AGGRESSIVE_REVOKE', { label: 'Revoke a digest when its check fails' })
            : nothing,
        ],
        "Espressif's ROM refuses an unsigned bootloader, and cannot verify a signed one until RSA is modelled. " +
          'An ELF or app on its own still starts.',
      ),
  },
];
