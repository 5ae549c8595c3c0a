import { html, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { PageElement } from './element';
import './value-slider.css';

export interface SliderRange {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly unit: string;
}

/** Each value that is sent is logged, so a drag sends only some. */
const SEND_MILLISECONDS = 80;
/** The chip's answer to an earlier value must not pull the handle back. */
const ECHO_MILLISECONDS = 700;

/** A slider with a field for an exact number. It sends `value-change`. */
@customElement('value-slider')
export class ValueSlider extends PageElement {
  @property() label = '';
  @property({ attribute: false }) range: SliderRange = { min: 0, max: 100, step: 1, unit: '%' };
  /** Undefined leaves the field empty. */
  @property({ attribute: false }) value?: number;
  @property({ type: Boolean }) disabled = false;
  @state() private chosen?: number;
  private sending?: number;
  private echo?: number;

  protected override render(): TemplateResult {
    const { min, max, step, unit } = this.range;
    const value = this.chosen ?? this.value;
    return html`<input
        type="range"
        aria-label=${this.label}
        aria-valuetext=${value === undefined ? 'not set' : `${value} ${unit}`}
        min=${min}
        max=${max}
        step=${step}
        ?disabled=${this.disabled}
        .value=${live(String(value ?? min))}
        @input=${this.onInput}
      /><input
        type="number"
        aria-label="${this.label} in ${unit}"
        min=${min}
        max=${max}
        step="any"
        ?disabled=${this.disabled}
        .value=${String(value ?? '')}
        @change=${this.onInput}
      /><span class="unit">${unit}</span>`;
  }

  private readonly onInput = ({ target }: Event): void => {
    const field = target as HTMLInputElement;
    const typed = field.valueAsNumber;
    const chosen = Number.isNaN(typed) ? undefined : Math.min(this.range.max, Math.max(this.range.min, typed));
    field.value = String(chosen ?? this.value ?? '');
    if (chosen === undefined) return;
    this.chosen = chosen;
    this.sending ??= window.setTimeout(() => {
      this.sending = undefined;
      this.emit('value-change', this.chosen);
    }, SEND_MILLISECONDS);
    clearTimeout(this.echo);
    this.echo = window.setTimeout(() => (this.chosen = undefined), ECHO_MILLISECONDS);
  };
}
