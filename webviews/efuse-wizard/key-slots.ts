import { html, nothing, type TemplateResult } from 'lit';
import { EFUSE_BLOCKS, EFUSE_FIELDS, efuseField, KEY_PURPOSES } from '../../emulator/chip/efuses';
import { bitsEdit, settingEdit } from '../../emulator/config/efuse-changes';
import { isDigest, isSecret, type KeyPurpose, type KeySlot } from '../../emulator/config/efuse-keys';
import { keyFileOf } from '../../emulator/config/efuse-values';
import { problemLine, selectField, textField } from '../wizard/fields';
import { action, note, type FuseForm, type Step } from './form';

const PURPOSE_LABELS: Readonly<Record<KeyPurpose, string>> = {
  USER: 'None, or your own data',
  XTS_AES_256_KEY_1: 'Flash encryption, AES-256, first half',
  XTS_AES_256_KEY_2: 'Flash encryption, AES-256, second half',
  XTS_AES_128_KEY: 'Flash encryption, AES-128',
  HMAC_DOWN_ALL: 'HMAC for JTAG and digital signatures',
  HMAC_DOWN_JTAG: 'HMAC that unlocks JTAG',
  HMAC_DOWN_DIGITAL_SIGNATURE: 'HMAC for digital signatures',
  HMAC_UP: 'HMAC for firmware',
  SECURE_BOOT_DIGEST0: 'Secure boot digest 0',
  SECURE_BOOT_DIGEST1: 'Secure boot digest 1',
  SECURE_BOOT_DIGEST2: 'Secure boot digest 2',
};

function fileHint(purpose?: KeyPurpose): string {
  if (isDigest(purpose)) return 'The 32 bytes from "espsecure digest-sbv2-public-key".';
  return purpose?.startsWith('XTS_AES_256') ? '32 raw bytes, or one 64-byte file for both halves.' : '32 raw bytes.';
}

/** The path of a slot's file, and the ways to get one. */
export function keyFile({ ports }: FuseForm, { name, purpose, purposeField }: KeySlot): TemplateResult {
  return html`<div class="key-file" role="group" aria-label=${name}>
    ${textField({
      label: `File for ${name}`,
      value: keyFileOf(ports.settings[name]) ?? '',
      placeholder: 'Relative to esp32s2.json',
      hint: fileHint(purpose),
      problems: [...ports.problems(name), ...ports.problems(purposeField)],
      onChange: (file) => ports.edit(settingEdit(name, file ? { file } : undefined)),
    })}
    <span class="row">
      ${action('Browse…', () => ports.post({ type: 'choose-key', slot: name }))}
      ${isSecret(purpose) ? action('Generate', () => ports.post({ type: 'generate-key', slot: name })) : nothing}
    </span>
  </div>`;
}

function slotCard(form: FuseForm, slot: KeySlot): TemplateResult {
  const { name, purposeField } = slot;
  return html`<section class="card stack" aria-label="Slot ${name}">
    <h3>${name} · block ${efuseField(name).block}</h3>
    ${selectField({
      label: 'Purpose',
      value: Number(form.bits(purposeField)),
      options: Object.entries(KEY_PURPOSES).map(([key, value]) => ({
        value,
        label: PURPOSE_LABELS[key as KeyPurpose],
      })),
      onChange: (value) => form.ports.edit(bitsEdit(purposeField, BigInt(value))),
    })}
    ${keyFile(form, slot)}
    <div class="row">
      ${form.maskBit('RD_DIS', slot.readBit, 'Hide from firmware')}
      ${form.maskBit('WR_DIS', slot.writeBit, 'Lock the key')}
      ${form.maskBit('WR_DIS', slot.purposeWriteBit, 'Lock the purpose')}
    </div>
  </section>`;
}

export const KEY_SLOTS_STEP: Step = {
  id: 'keys',
  title: 'Key slots',
  intro: 'Six blocks hold keys. esp32s2.json only names their files: keep secret ones out of version control.',
  fields: ({ slots }) => slots.flatMap(({ name, purposeField }) => [name, purposeField]),
  render: (form) =>
    html`<div class="fuse-cards">${form.slots.map((slot) => slotCard(form, slot))}</div>
      ${note('beaker', 'In the emulator:', 'keys are loaded and protected, but no cipher or HMAC block uses them yet.')}`,
};

function readGuards(form: FuseForm): TemplateResult[] {
  return EFUSE_BLOCKS.flatMap(({ title, readProtection: bit }, block) =>
    bit === undefined ? [] : form.maskBit('RD_DIS', bit, `Hide ${title}`, `Bit ${bit}: block ${block}`),
  );
}

const GROUP_TITLES: Readonly<Record<number, string>> = {
  2: 'caches, USB and JTAG',
  3: 'the flash supply and watchdog',
  18: 'boot and download',
  30: 'the USB pads',
};

function writeGuards(form: FuseForm): TemplateResult[] {
  return Array.from({ length: efuseField('WR_DIS').width }, (_, bit) => {
    const block = EFUSE_BLOCKS.findIndex(({ writeProtection }) => writeProtection === bit);
    if (block >= 0)
      return form.maskBit('WR_DIS', bit, `Lock ${EFUSE_BLOCKS[block].title}`, `Bit ${bit}: block ${block}`);
    const names = EFUSE_FIELDS.filter((each) => each.writeProtection === bit && !each.isReserved).map(
      ({ name }) => name,
    );
    if (names.length === 0) return [];
    const hint = names.length > 1 ? `Bit ${bit}: ${names.join(', ')}` : `Bit ${bit}`;
    const control = form.maskBit('WR_DIS', bit, `Lock ${GROUP_TITLES[bit] ?? names[0]}`, hint);
    return html`<div class=${names.length > 1 ? 'whole-row' : ''}>${control}</div>`;
  }).flat();
}

export const PROTECTION_STEP: Step = {
  id: 'protection',
  title: 'Protection',
  intro: 'A hidden block reads as zeros, and a locked field takes no more burns. What this file sets goes in first.',
  fields: () => ['RD_DIS', 'WR_DIS'],
  render: (form) =>
    html`<section class="card stack" aria-label="Read protection">
        <h3>Read protection (RD_DIS)</h3>
        <div class="guards">${readGuards(form)}</div>
        ${form.ports.problems('RD_DIS').map(problemLine)}
      </section>
      <section class="card stack" aria-label="Write protection">
        <h3>Write protection (WR_DIS)</h3>
        <div class="guards">${writeGuards(form)}</div>
      </section>`,
};
