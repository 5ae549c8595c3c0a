import { html, nothing, type TemplateResult } from 'lit';
import type { BoardInput, GpioView } from '../../debug-adapter/protocol-views';
import { INPUT_RANGES, TOUCH_PADS } from '../../emulator/config/input-ranges';
import '../common/value-slider';
import type { SliderRange } from '../common/value-slider';
import type { Pad } from './pad-look';

type Send = (input: BoardInput) => void;

const VOLTS: SliderRange = { ...INPUT_RANGES.volts, step: 0.01, unit: 'V' };
const CELSIUS: SliderRange = { ...INPUT_RANGES.celsius, step: 1, unit: '°C' };

function setting(
  label: string,
  range: SliderRange,
  value: number | undefined,
  onChange: (value: number) => void,
): TemplateResult {
  return html`<div class="setting">
    <span>${label}</span>
    <value-slider
      label=${label}
      .range=${range}
      .value=${value}
      @value-change=${({ detail }: CustomEvent<number>) => onChange(detail)}
    ></value-slider>
  </div>`;
}

/** A voltage for any pad, and a finger for those that sense touch. */
export function padControls({ number: pin, appliedVolts, isTouched }: Pad, send: Send): TemplateResult {
  const touch = html`<div class="setting">
    <span>Touch</span>
    <vscode-button
      appearance=${isTouched ? 'primary' : 'secondary'}
      aria-pressed=${isTouched}
      @click=${() => send({ kind: 'touch', pin, touched: !isTouched })}
      >${isTouched ? '✓ ' : ''}Finger on the pad</vscode-button
    >
  </div>`;
  return html`${setting('Voltage', VOLTS, appliedVolts, (volts) => send({ kind: 'voltage', pin, volts }))}
  ${TOUCH_PADS.includes(pin) ? touch : nothing}`;
}

export function surroundings({ celsius, supplyVolts }: GpioView['environment'], send: Send): TemplateResult {
  return html`<section class="surroundings card row" aria-label="Surroundings">
    <h3>Surroundings <span class="hint">A low supply causes a brown-out.</span></h3>
    ${setting('Temperature', CELSIUS, celsius, (value) => send({ kind: 'temperature', celsius: value }))}
    ${setting('Supply', VOLTS, supplyVolts, (volts) => send({ kind: 'supply', volts }))}
  </section>`;
}
