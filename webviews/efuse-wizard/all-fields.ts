import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { EFUSE_BLOCKS, EFUSE_FIELDS, type EfuseField } from '../../emulator/chip/efuses';
import { fieldBits } from '../../emulator/config/efuse-images';
import { hasBit } from '../../emulator/config/efuse-keys';
import { selectField } from '../wizard/fields';
import { bitMap, bitRange } from './bit-map';
import { tag, type FuseForm } from './form';
import { keyFile } from './key-slots';

export interface FieldsView {
  readonly block: number;
  readonly search: string;
  /** The selected one. */
  readonly field?: string;
}

function fieldRow(form: FuseForm, field: EfuseField, isSelected: boolean): TemplateResult {
  const { name, block, description, writeProtection, isOnlyStored, isReserved } = field;
  const slot = form.slots.find((each) => each.name === name);
  const { chip } = form.ports;
  return html`<li class="field-row" data-field=${name} aria-current=${isSelected}>
    ${slot ? keyFile(form, slot) : form.control(name)}
    <div>
      <p>${description}</p>
      <p class="row hint">
        <span>Block ${block}, ${bitRange(field)}</span>
        ${tag(isOnlyStored && !isReserved, 'beaker', 'No effect in the emulator')}
        ${tag(writeProtection !== undefined && hasBit(form.bits('WR_DIS'), writeProtection), 'lock', 'Locked')}
        ${tag(chip && fieldBits(chip.burned, field) > 0n, 'flame', 'Burned by firmware')}
      </p>
    </div>
  </li>`;
}

function listed({ block, search }: FieldsView): EfuseField[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const fields = EFUSE_FIELDS.filter((field) => {
    const text = `${field.name} ${field.alias ?? ''} ${field.description}`.toLowerCase();
    return words.length > 0 ? words.every((word) => text.includes(word)) : field.block === block;
  });
  return fields.sort((a, b) => Number(a.isReserved ?? false) - Number(b.isReserved ?? false));
}

export function allFields(
  form: FuseForm,
  view: FieldsView,
  show: (changes: Partial<FieldsView>) => void,
  select: (name: string) => void,
): TemplateResult {
  const fields = listed(view);
  return html`<div class="fields">
      ${selectField({
        label: 'Block',
        value: view.block,
        options: EFUSE_BLOCKS.map(({ title }, value) => ({ value, label: `${value}: ${title}` })),
        onChange: (block) => show({ block, search: '' }),
      })}
      <div class="field">
        <label>
          <span>Search all blocks</span>
          <input
            type="text"
            placeholder="Name or meaning"
            .value=${view.search}
            @input=${(event: Event) => show({ search: (event.target as HTMLInputElement).value })}
          />
        </label>
      </div>
    </div>
    ${view.search.trim() ? nothing : bitMap(form, view.block, view.field, select)}
    ${fields.length === 0 ? html`<p role="status">No field has that in its name or meaning.</p>` : nothing}
    <ul class="field-list">
      ${fields.map((field) => keyed(field.name, fieldRow(form, field, field.name === view.field)))}
    </ul>`;
}
