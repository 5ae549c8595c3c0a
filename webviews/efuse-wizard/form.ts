import { html, nothing, type TemplateResult } from 'lit';
import { efuseField, FACTORY_EFUSES, type EfuseField } from '../../emulator/chip/efuses';
import type { Problem } from '../../emulator/config/diagnostics';
import type { ConfigEdit } from '../../emulator/config/edit';
import { bitsEdit, settingEdit, withBit } from '../../emulator/config/efuse-changes';
import { blocksOf, type BlockBits } from '../../emulator/config/efuse-images';
import { hasBit, keySlots, type KeySlot, type EfuseValues } from '../../emulator/config/efuse-keys';
import {
  formatSetting,
  keyFileOf,
  parseSetting,
  plainValues,
  type EfuseSettings,
} from '../../emulator/config/efuse-values';
import { icon } from '../common/element';
import { checkField, selectField, textField, typedValue } from '../wizard/fields';
import type { ChipFuses, ToEfuseHost } from './protocol';

export interface FormPorts {
  readonly settings: EfuseSettings;
  /** Absent unless a chip is being debugged. */
  readonly chip?: Readonly<Record<keyof ChipFuses, BlockBits>>;
  problems(field: string): Problem[];
  edit(...edits: ConfigEdit[]): unknown;
  post(message: ToEfuseHost): void;
}

interface Wording {
  readonly label?: string;
  readonly hint?: string;
  /** What to call a field's values, from 0 up. */
  readonly choices?: readonly string[];
}

/** The file's fuses as they stand, and the controls that change them. */
export class FuseForm {
  readonly values: EfuseValues;
  readonly blocks: BlockBits;
  readonly slots: readonly KeySlot[];

  constructor(readonly ports: FormPorts) {
    this.values = plainValues(ports.settings);
    this.blocks = blocksOf(this.values);
    this.slots = keySlots(this.values);
  }

  bits(name: string): bigint {
    return this.values[name] ?? FACTORY_EFUSES[name] ?? 0n;
  }

  has(name: string): boolean {
    return this.ports.settings[name] !== undefined;
  }

  /** For people: a key shows as its file. */
  shown(field: EfuseField): string {
    if (field.format === 'key') return keyFileOf(this.ports.settings[field.name]) ?? 'Empty';
    return String(formatSetting(field, this.bits(field.name)));
  }

  /** The control that suits the field. With a label of its own, the hint names the field. */
  control(name: string, wording: Wording = {}): TemplateResult {
    const field = efuseField(name);
    const { label = name, choices } = wording;
    const hint = wording.label === undefined ? undefined : [wording.hint, `(${name})`].join(' ').trim();
    const common = { label, hint, problems: this.ports.problems(name) };
    const set = (bits: number | boolean): unknown => this.ports.edit(bitsEdit(name, BigInt(bits)));
    const named = choices?.map((each, value) => [each, value] as const) ?? Object.entries(field.values ?? {});
    if (named.length > 0) {
      const options = named.map(([each, value]) => ({ label: each, value }));
      return selectField({ ...common, options, value: Number(this.bits(name)), onChange: set });
    }
    if (field.width === 1) return checkField({ ...common, value: this.bits(name) === 1n, onChange: set });
    return textField({
      ...common,
      value: this.has(name) ? String(this.ports.settings[name]) : '',
      placeholder: field.format && !this.bits(name) ? 'Such as 02:00:00:00:00:01' : this.shown(field),
      onChange: (text) => {
        const bits = field.format && parseSetting(field, text);
        // A long decimal number stays a text, which JSON does not round.
        const typed = field.width > 32 && text ? text : typedValue(text);
        this.ports.edit(settingEdit(name, bits === undefined ? typed : formatSetting(field, bits)));
      },
    });
  }

  maskBit(mask: 'RD_DIS' | 'WR_DIS', bit: number, label: string, hint?: string): TemplateResult {
    const onChange = (isSet: boolean): unknown => this.ports.edit(bitsEdit(mask, withBit(this.bits(mask), bit, isSet)));
    return checkField({ label, hint, value: hasBit(this.bits(mask), bit), onChange });
  }
}

export const note = (name: string, title: string, text: string): TemplateResult =>
  html`<p class="note">
    ${icon(name)}<span><b>${title}</b> ${text}</span>
  </p>`;

export const tag = (isShown: boolean | undefined, name: string, text: string): unknown =>
  isShown ? html`<span class="fuse-tag">${icon(name)} ${text}</span>` : nothing;

export const action = (label: string, onClick: () => unknown, appearance = 'secondary'): TemplateResult =>
  html`<vscode-button appearance=${appearance} @click=${onClick}>${label}</vscode-button>`;

export function table(label: string, headings: readonly string[], rows: readonly unknown[][]): TemplateResult {
  return html`<table class="fuse-table" aria-label=${label}>
    <thead>
      <tr>
        ${headings.map((each) => html`<th scope="col">${each}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        ([name, ...cells]) =>
          html`<tr>
            <th scope="row" class="mono">${name}</th>
            ${cells.map((cell, n) => html`<td data-heading=${headings[n + 1]}>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

export interface Step {
  readonly id: string;
  readonly title: string;
  readonly intro: string;
  /** The fields that it is about. */
  fields(form: FuseForm): readonly string[];
  render(form: FuseForm): unknown;
}
