import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { PadFacts } from '../../emulator/chip/pads';
import { boardSchema } from '../../emulator/config/board';
import { configSchema } from '../../emulator/config/config-schema';
import { isError, type Path } from '../../emulator/config/diagnostics';
import { rangeAt, type Json } from '../../emulator/config/edit';
import { choicesOf, PART_KINDS, terminalsOf } from '../../emulator/config/part-fields';
import type { PartSettings, PartType } from '../../emulator/config/parts';
import { addPart, PARTS_PATH } from '../../emulator/config/pin-edits';
import { icon } from '../common/element';
import { iconButton, problemLine, selectField, type Option } from '../wizard/fields';
import type { PinPage } from './page-state';
import { PART_NAMES, renderPartForm } from './part-form';

export function addPartField(page: PinPage, label: string, pad?: PadFacts): TemplateResult {
  const add = (type?: PartType): unknown =>
    type &&
    page.edit(...addPart(page.data, page.config, type, pad)) &&
    page.show({ tab: 'board', part: page.parts.length });
  const options = PART_KINDS.map(({ type }) => ({ value: type, label: PART_NAMES[type] }));
  return selectField<PartType | undefined>({ label, value: undefined, options, onChange: add });
}

function renderPart(page: PinPage, part: PartSettings | undefined, index: number): TemplateResult {
  const path = [...PARTS_PATH, index];
  const problems = page.problemsAt(...path);
  const name = part ? (part.id ?? PART_NAMES[part.type]) : `Part ${index + 1}`;
  const isOpen = page.view.part === index;
  const severity = problems.some(isError) ? 'error' : 'warning';
  const remove = (): unknown => page.edit({ path }) && page.show({ part: undefined });
  const malformed = html`${problems.map(problemLine)}
    <button class="link" @click=${() => page.reveal(rangeAt(page.text, path))}>Correct it in the file</button>`;
  return html`<div class="part stack">
    <div class="part-heading">
      <button class="grow" aria-expanded=${isOpen} @click=${() => page.show({ part: isOpen ? undefined : index })}>
        ${icon(isOpen ? 'chevron-down' : 'chevron-right')} <b>${name}</b>
        <span class="muted"
          >${
            part &&
            terminalsOf(part)
              .map(({ pad }) => `GPIO${pad}`)
              .join(', ')
          }</span
        >
        ${problems.length > 0 ? html`<span class=${severity} role="img" aria-label=${severity}>${icon(severity)}</span>` : nothing}
      </button>
      ${iconButton('trash', `Remove ${name}`, remove)}
    </div>
    ${isOpen ? (part ? keyed(part.type, renderPartForm(page, part, index)) : malformed) : nothing}
  </div>`;
}

export function renderBoard(page: PinPage): TemplateResult {
  const { board, console, wifi } = page.config;
  const setting = (label: string, path: Path, value: Json | undefined, options: Option<Json>[]): TemplateResult =>
    selectField<Json | undefined>({
      label,
      value,
      options: [{ value: undefined, label: 'Not set' }, ...options],
      problems: page.problemsAt(...path),
      onChange: (chosen) => page.edit({ path, value: chosen }),
    });
  const sizes = (key: 'flashMB' | 'psramMB'): Option<Json>[] =>
    choicesOf(boardSchema.shape[key]).map((value) => ({ value, label: value === 0 ? 'None' : `${value} MB` }));
  const consoles = choicesOf(configSchema.shape.console).map((value) => ({
    value,
    label: value === 'none' ? 'None' : String(value).toUpperCase(),
  }));
  return html`<div class="pair">
      ${setting('Flash', ['board', 'flashMB'], board?.flashMB, sizes('flashMB'))}
      ${setting('PSRAM', ['board', 'psramMB'], board?.psramMB, sizes('psramMB'))}
      ${setting('Console', ['console'], console, consoles)}
      ${setting('Wi-Fi', ['wifi'], wifi, [
        { value: true, label: 'Used' },
        { value: false, label: 'Not used' },
      ])}
    </div>
    <h3>Parts</h3>
    <div>${page.parts.map((part, index) => renderPart(page, part, index))}</div>
    ${addPartField(page, 'Add a part')}`;
}
