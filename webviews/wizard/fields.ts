// Labelled controls with their problems. They are native, because the toolkit's dropdown has no groups and loses its
// value when its options change.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { isError, type Problem } from '../../emulator/config/diagnostics';
import { icon } from '../common/element';

export interface Field<Value> {
  readonly label: string;
  readonly value: Value;
  readonly hint?: string;
  readonly problems?: readonly Problem[];
  readonly disabled?: boolean;
  onChange(value: Value): unknown;
}

export interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly group?: string;
}

export function problemLine(problem: Pick<Problem, 'severity' | 'message'>): TemplateResult {
  const severity = isError(problem) ? 'error' : 'warning';
  return html`<span class="problem"
    ><span class=${severity} role="img" aria-label=${severity}>${icon(severity)}</span
    ><span>${problem.message}</span></span
  >`;
}

export function iconButton(name: string, label: string, onClick: () => unknown, disabled = false): TemplateResult {
  return html`<button
    class="icon-button"
    title=${label}
    aria-label=${label}
    aria-disabled=${disabled}
    @click=${() => disabled || onClick()}
  >
    ${icon(name)}
  </button>`;
}

function withNotes(
  { hint, problems = [] }: Pick<Field<unknown>, 'hint' | 'problems'>,
  control: TemplateResult,
): TemplateResult {
  return html`<div class="field">
    ${control} ${hint ? html`<span class="hint">${hint}</span>` : nothing}
    <div class="field-problems" aria-live="polite">${problems.map(problemLine)}</div>
  </div>`;
}

/** A value that is not among the options shows as it is. */
export function selectField<Value>(field: Field<Value> & { options: readonly Option<Value>[] }): TemplateResult {
  const { label, value, disabled, problems = [] } = field;
  const isKnown = field.options.some((each) => each.value === value);
  const options = isKnown ? field.options : [{ value, label: String(value ?? 'Choose…') }, ...field.options];
  const chosen = options.find((each) => each.value === value);
  const within = (group?: string): TemplateResult[] =>
    options.flatMap((each, index) =>
      each.group === group
        ? html`<option value=${index} .selected=${live(each === chosen)}>${each.label}</option>`
        : [],
    );
  const groups = [...new Set(options.flatMap(({ group }) => group ?? []))];
  const onChange = (event: Event): unknown =>
    field.onChange(options[Number((event.target as HTMLSelectElement).value)].value);
  return withNotes(
    field,
    html`<label>
      <span>${label}</span>
      <select aria-label=${label} aria-invalid=${problems.some(isError)} ?disabled=${disabled} @change=${onChange}>
        ${within()}${groups.map((group) => html`<optgroup label=${group}>${within(group)}</optgroup>`)}
      </select>
    </label>`,
  );
}

/** It reports on Enter and when it loses the focus, so that a word is one step of undo. */
export function textField(field: Field<string> & { placeholder?: string }): TemplateResult {
  const { label, value, placeholder, disabled, problems = [] } = field;
  return withNotes(
    field,
    html`<label>
      <span>${label}</span>
      <input
        type="text"
        spellcheck="false"
        placeholder=${placeholder ?? nothing}
        aria-invalid=${problems.some(isError)}
        ?disabled=${disabled}
        .defaultValue=${value}
        .value=${value}
        @change=${(event: Event) => field.onChange((event.target as HTMLInputElement).value.trim())}
      />
    </label>`,
  );
}

export function checkField(field: Field<boolean>): TemplateResult {
  return withNotes(
    field,
    html`<label class="check">
      <input
        type="checkbox"
        ?disabled=${field.disabled}
        .checked=${live(field.value)}
        @change=${(event: Event) => field.onChange((event.target as HTMLInputElement).checked)}
      />
      <span>${field.label}</span>
    </label>`,
  );
}

/** For the file: nothing, a number, or else the text, for the schema to take or to explain. */
export function typedValue(text: string): number | string | undefined {
  if (text === '') return undefined;
  return /^\d*\.?\d+$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}
